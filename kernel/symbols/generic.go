package symbols

import (
	"embed"
	"go/ast"
	"go/parser"
	"go/types"
	"path"
)

// Compiled code holds no generic function, only instances of it. So each generic
// function of the library has a twin in source, which a session instantiates as it
// does a cell's own. The twins are real packages, tested against the library.
//
//go:embed internal/generic/*/*.go
var twins embed.FS

const twinFolder = "internal/generic/"

// A Twin is the type-checked source of the generic functions of a library
// package. They have the library's names and signatures, but are objects of their
// own. A twin imports only packages that cells may use.
type Twin struct {
	Package *types.Package
	Files   []*ast.File
	Info    *types.Info
}

// Twin gives the twin of the package at importPath, or nil if it needs none.
func (imp *Importer) Twin(importPath string) (*Twin, error) {
	name := Name(importPath)
	entries, _ := twins.ReadDir(twinFolder + name)
	if name == "" || len(entries) == 0 || importPath == "math/rand" {
		return nil, nil
	}
	if twin := imp.twins[name]; twin != nil {
		return twin, nil
	}
	twin := &Twin{Info: &types.Info{
		FileVersions: map[*ast.File]string{},
		Types:        map[ast.Expr]types.TypeAndValue{},
		Instances:    map[*ast.Ident]types.Instance{},
		Defs:         map[*ast.Ident]types.Object{},
		Uses:         map[*ast.Ident]types.Object{},
		Implicits:    map[ast.Node]types.Object{},
		Selections:   map[*ast.SelectorExpr]*types.Selection{},
		Scopes:       map[ast.Node]*types.Scope{},
	}}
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
		twin.Files = append(twin.Files, parsed)
	}
	config := types.Config{Importer: imp}
	var err error
	if twin.Package, err = config.Check("petz/kernel/symbols/"+twinFolder+name, imp.fset, twin.Files, twin.Info); err != nil {
		return nil, err
	}
	imp.twins[name] = twin
	return twin, nil
}
