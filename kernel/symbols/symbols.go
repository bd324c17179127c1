// Package symbols holds what a cell needs of the packages that it may import:
// their values, their types and their doc comments. All of it is compiled in, so
// no Go toolchain is needed at run time, and none of it is unpacked until asked for.
//
// The zz_ files and the data folder are generated. The doc comments there are
// those of the packages themselves, under their authors' licences. Run
// `go generate ./kernel/symbols` after changing an exported name, a doc comment or
// a struct (its private fields too) in dsl or solverlib, or the list of packages
// in internal/generate.
package symbols

//go:generate go run ./internal/generate

import (
	"embed"
	"reflect"
	"slices"
	"sync"
)

//go:embed data
var data embed.FS

// A library is a package that cells may import.
type library struct {
	path, name string
	file       string // the stem of its files in data
	platform   bool   // its constants depend on the operating system, and so are among its values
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

var tables sync.Map // import path -> map[string]reflect.Value

// Lookup gives a function of the package at path, an addressable variable, or a
// type T as a nil *T. It gives the zero Value if there is none. Constants are known
// from their types, and generic functions from [Importer.Twin].
func Lookup(path, name string) reflect.Value {
	values, ok := tables.Load(path)
	if !ok {
		l, found := find(path)
		if !found {
			return reflect.Value{}
		}
		values = l.values()
		tables.Store(path, values)
	}
	return values.(map[string]reflect.Value)[name]
}
