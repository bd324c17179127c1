// Command generate writes the generated files of petz/kernel/symbols. With -check
// it writes nothing, and fails if any of them is stale.
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/gcexportdata"
	"golang.org/x/tools/go/packages"
)

func main() {
	check := flag.Bool("check", false, "write nothing, and fail if a generated file is stale")
	flag.Parse()
	if err := run(*check); err != nil {
		fmt.Fprintln(os.Stderr, "symbols:", err)
		os.Exit(1)
	}
}

func run(check bool) error {
	root, err := goCommand("list", "-m", "-f", "{{.Dir}}", "petz")
	if err != nil {
		return err
	}
	version, err := goCommand("env", "GOVERSION")
	if err != nil {
		return err
	}
	loaded, err := load(root)
	if err != nil {
		return err
	}
	files, err := generate(loaded)
	if err != nil {
		return err
	}
	files[versionFile] = []byte(version + "\n")
	folder := filepath.Join(root, "kernel", "symbols")
	if check {
		return verify(folder, files)
	}
	return write(folder, files)
}

func goCommand(arguments ...string) (string, error) {
	command := exec.Command("go", arguments...)
	command.Stderr = os.Stderr
	out, err := command.Output()
	return strings.TrimSpace(string(out)), err
}

// load reads the packages as one fixed platform has them, so that every machine
// generates the same files.
func load(root string) ([]*packages.Package, error) {
	loaded, err := packages.Load(&packages.Config{
		Mode: packages.NeedName | packages.NeedFiles | packages.NeedTypes,
		Dir:  root,
		Env:  append(os.Environ(), "GOOS=linux", "GOARCH=amd64", "CGO_ENABLED=0"),
	}, slices.Concat(standard, thirdParty, own)...)
	if err != nil {
		return nil, err
	}
	loaded = slices.DeleteFunc(loaded, func(pkg *packages.Package) bool { return hidden(pkg.PkgPath) })
	if packages.PrintErrors(loaded) > 0 {
		return nil, errors.New("some packages do not compile")
	}
	for _, pkg := range loaded {
		if names := only[pkg.PkgPath]; names != nil {
			pkg.Types = subset(pkg.Types, names)
		}
	}
	slices.SortFunc(loaded, func(a, b *packages.Package) int { return strings.Compare(a.PkgPath, b.PkgPath) })
	return loaded, nil
}

// subset copies the named constants, functions and interfaces of whole to a new package.
func subset(whole *types.Package, names []string) *types.Package {
	part := types.NewPackage(whole.Path(), whole.Name())
	moved := func(variables *types.Tuple) *types.Tuple {
		var copies []*types.Var
		for v := range variables.Variables() {
			copies = append(copies, types.NewParam(0, part, v.Name(), v.Type()))
		}
		return types.NewTuple(copies...)
	}
	function := func(fn *types.Func) *types.Func {
		s := fn.Signature()
		return types.NewFunc(0, part, fn.Name(), types.NewSignatureType(nil, nil, nil, moved(s.Params()), moved(s.Results()), s.Variadic()))
	}
	for _, name := range names {
		switch o := whole.Scope().Lookup(name).(type) {
		case *types.Const:
			part.Scope().Insert(types.NewConst(0, part, name, o.Type(), o.Val()))
		case *types.Func:
			part.Scope().Insert(function(o))
		case *types.TypeName:
			var methods []*types.Func
			for m := range o.Type().Underlying().(*types.Interface).Methods() {
				methods = append(methods, function(m))
			}
			copied := types.NewTypeName(0, part, name, nil)
			types.NewNamed(copied, types.NewInterfaceType(methods, nil).Complete(), nil)
			part.Scope().Insert(copied)
		}
	}
	return part
}

// generate gives the content of each file, by its slash-separated path in kernel/symbols.
func generate(loaded []*packages.Package) (map[string][]byte, error) {
	files := map[string][]byte{}
	var err error
	for _, pkg := range loaded {
		var exported bytes.Buffer
		// Without a file set no positions are written, and so no paths of this machine.
		if err := gcexportdata.Write(&exported, nil, pkg.Types); err != nil {
			return nil, err
		}
		table, export, docs := filesOf(pkg.PkgPath)
		files[export] = exported.Bytes()
		if files[table], err = tableSource(pkg.Types); err != nil {
			return nil, fmt.Errorf("%s: %w", pkg.PkgPath, err)
		}
		if files[docs], err = docComments(pkg); err != nil {
			return nil, err
		}
	}
	files["zz_index.go"], err = indexSource(loaded)
	return files, err
}

func filesOf(path string) (table, export, docs string) {
	s := stem(path)
	return "zz_" + s + ".go", "data/" + s + ".types", "data/" + s + ".docs"
}

// stem names a package's files. It has no underscore, which could spell a build constraint.
func stem(path string) string {
	return strings.ReplaceAll(strings.TrimPrefix(path, "gonum.org/v1/"), "/", "-")
}
