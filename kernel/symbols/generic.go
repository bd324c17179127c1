package symbols

import (
	"embed"
	"fmt"
	"go/ast"
	"go/parser"
	"go/types"
	"path"
	"strings"
)

// Compiled code holds no generic function, only instances of it. So each generic
// function of the library has a twin in source, which a session instantiates as it
// does a cell's own. The twins are real packages, tested against the library.
//
//go:embed internal/generic/*/*.go
var twins embed.FS

const (
	twinFolder = "internal/generic/"
	twinPrefix = "petz/kernel/symbols/" + twinFolder
)

// A Generic is the type-checked source of a generic function of the library. Its
// type parameters are its own objects, in the order of the library's.
type Generic struct {
	Decl *ast.FuncDecl
	Info *types.Info
}

type genericPackage struct {
	functions map[string]*ast.FuncDecl
	info      *types.Info
}

// Generic gives the source of fn, which is a generic function of an imported
// package or one that such a source calls. These sources declare only generic
// functions, and import only through imp.
func (imp *Importer) Generic(fn *types.Func) (*Generic, error) {
	if pkg := fn.Pkg(); pkg != nil && fn.Signature().Recv() == nil &&
		(Name(pkg.Path()) != "" || strings.HasPrefix(pkg.Path(), twinPrefix)) {
		twin, err := imp.twin(pkg.Name())
		if err != nil {
			return nil, err
		}
		if decl := twin.functions[fn.Name()]; decl != nil {
			return &Generic{decl, twin.info}, nil
		}
	}
	return nil, fmt.Errorf("%s is generic compiled code, which cells cannot instantiate", fn.FullName())
}

func (imp *Importer) twin(name string) (*genericPackage, error) {
	if twin := imp.generics[name]; twin != nil {
		return twin, nil
	}
	twin := &genericPackage{map[string]*ast.FuncDecl{}, &types.Info{
		Types:      map[ast.Expr]types.TypeAndValue{},
		Instances:  map[*ast.Ident]types.Instance{},
		Defs:       map[*ast.Ident]types.Object{},
		Uses:       map[*ast.Ident]types.Object{},
		Implicits:  map[ast.Node]types.Object{},
		Selections: map[*ast.SelectorExpr]*types.Selection{},
		Scopes:     map[ast.Node]*types.Scope{},
	}}
	entries, _ := twins.ReadDir(twinFolder + name) // most packages have no twin
	var files []*ast.File
	for _, entry := range entries {
		file := path.Join(name, entry.Name())
		source, err := twins.ReadFile(twinFolder + file)
		if err != nil {
			return nil, err
		}
		parsed, err := parser.ParseFile(imp.fset, file, source, parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		files = append(files, parsed)
		for _, decl := range parsed.Decls {
			if fn, ok := decl.(*ast.FuncDecl); ok {
				twin.functions[fn.Name.Name] = fn
			}
		}
	}
	config := types.Config{Importer: imp}
	if _, err := config.Check(twinPrefix+name, imp.fset, files, twin.info); err != nil {
		return nil, err
	}
	imp.generics[name] = twin
	return twin, nil
}
