// Package symbols holds what a cell needs of the packages that it may import:
// their values, their types and their doc comments. All of it is compiled in, so
// no Go toolchain is needed at run time, and none of it is unpacked until asked for.
//
// The zz_ files and the data folder are generated. The doc comments there are
// those of the packages themselves, under their authors' licences. Run
// `go generate ./kernel/symbols` after changing an exported name or a doc comment
// of dsl or solverlib, or the list of packages in internal/generate.
package symbols

//go:generate go run ./internal/generate

import (
	"embed"
	"go/constant"
	"go/token"
	"reflect"
	"slices"
	"strings"
	"sync"
)

//go:embed data
var data embed.FS

// A library is a package that cells may import.
type library struct {
	path, name string
	file       string // the stem of its files in data
	platform   bool   // its constants depend on the operating system
	partial    bool   // only some of its names are offered
	values     func() map[string]reflect.Value
}

func find(path string) (library, bool) {
	i := slices.IndexFunc(libraries, func(l library) bool { return l.path == path })
	if i < 0 {
		return library{}, false
	}
	return libraries[i], true
}

// Paths lists the import paths that cells may use, in order.
func Paths() []string {
	paths := make([]string, len(libraries))
	for i, l := range libraries {
		paths[i] = l.path
	}
	return paths
}

// Name gives the name of the package at path, or "" if cells cannot import it.
func Name(path string) string {
	l, _ := find(path)
	return l.name
}

// Table builds the values of the package at path in the form that yaegi's Use
// takes, or returns nil if cells cannot import it. The caller may change the maps.
// Generic functions and types have no values: see [Importer.Twin].
func Table(path string) map[string]map[string]reflect.Value {
	l, ok := find(path)
	if !ok {
		return nil
	}
	return map[string]map[string]reflect.Value{path + "/" + l.name: l.values()}
}

var tables sync.Map // import path -> map[string]reflect.Value

// Lookup gives a function of the package at path, an addressable variable, a
// constant, or a type T as a nil *T. It gives the zero Value if there is none.
func Lookup(path, name string) reflect.Value {
	values, ok := tables.Load(path)
	if !ok {
		values = Table(path)[path+"/"+Name(path)]
		tables.Store(path, values)
	}
	return values.(map[string]reflect.Value)[name]
}

// untyped is the value of an untyped numeric constant, given as a literal or a fraction.
func untyped(kind token.Token, text string) reflect.Value {
	numerator, denominator, fraction := strings.Cut(text, "/")
	value := constant.MakeFromLiteral(numerator, kind, 0)
	if fraction {
		value = constant.BinaryOp(value, token.QUO, constant.MakeFromLiteral(denominator, kind, 0))
	}
	return reflect.ValueOf(value)
}
