package main

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/json"
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
)

// comments holds doc comments by "Name", "Type.Member", or "" for the package.
type comments map[string]string

// docComments gives a package's comments as gzipped JSON.
func docComments(pkg *packages.Package) ([]byte, error) {
	found := comments{}
	for _, name := range pkg.GoFiles {
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		if text := file.Doc.Text(); strings.HasPrefix(text, "Package ") {
			found[""] = text
		}
		for _, decl := range file.Decls {
			switch d := decl.(type) {
			case *ast.FuncDecl:
				found.add(receiverPrefix(d), d.Doc, d.Name)
			case *ast.GenDecl:
				found.addGroup(d)
			}
		}
	}
	if names := only[pkg.PkgPath]; names != nil {
		maps.DeleteFunc(found, func(name, _ string) bool { return !slices.Contains(names, name) })
	}
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	err := errors.Join(json.NewEncoder(w).Encode(found), w.Close())
	return packed.Bytes(), err
}

func (c comments) add(prefix string, doc *ast.CommentGroup, names ...*ast.Ident) {
	for _, name := range names {
		if text := doc.Text(); text != "" && name.IsExported() {
			c[prefix+name.Name] = text
		}
	}
}

func (c comments) addGroup(group *ast.GenDecl) {
	for _, spec := range group.Specs {
		switch s := spec.(type) {
		case *ast.ValueSpec:
			c.add("", cmp.Or(s.Doc, s.Comment, group.Doc), s.Names...)
		case *ast.TypeSpec:
			c.add("", cmp.Or(s.Doc, s.Comment, group.Doc), s.Name)
			var members []*ast.Field
			switch t := s.Type.(type) {
			case *ast.StructType:
				members = t.Fields.List
			case *ast.InterfaceType:
				members = t.Methods.List
			}
			for _, member := range members {
				c.add(s.Name.Name+".", cmp.Or(member.Doc, member.Comment), member.Names...)
			}
		}
	}
}

// receiverPrefix is "T." for a method of T, *T or T[E], and "" for a function.
func receiverPrefix(fn *ast.FuncDecl) string {
	if fn.Recv != nil {
		for node := range ast.Preorder(fn.Recv.List[0].Type) {
			if name, ok := node.(*ast.Ident); ok {
				return name.Name + "."
			}
		}
	}
	return ""
}
