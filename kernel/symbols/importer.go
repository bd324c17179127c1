package symbols

import (
	"bytes"
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"reflect"

	"golang.org/x/tools/go/gcexportdata"
)

// An Importer is a types.Importer of the packages that cells may use. It reads
// each on first use. It is not safe for concurrent use.
type Importer struct {
	fset      *token.FileSet
	imported  map[string]*types.Package
	mentioned map[string]*types.Package // all that export data has referred to
	twins     map[string]*Twin
}

// NewImporter returns an importer that adds the source of generic functions to fset.
// Imported objects have no positions.
func NewImporter(fset *token.FileSet) *Importer {
	return &Importer{fset, map[string]*types.Package{}, map[string]*types.Package{}, map[string]*Twin{}}
}

// Import returns the package at path, or an *ImportError if cells cannot use it.
func (imp *Importer) Import(path string) (*types.Package, error) {
	l, ok := find(path)
	if !ok {
		return nil, &ImportError{path}
	}
	if pkg := imp.imported[path]; pkg != nil {
		return pkg, nil
	}
	exported, err := data.ReadFile("data/" + l.file + ".types")
	if err != nil {
		return nil, err
	}
	mentioned := imp.mentioned
	if l.partial {
		mentioned = map[string]*types.Package{} // or other packages' data would add names to it
	}
	pkg, err := gcexportdata.Read(bytes.NewReader(exported), imp.fset, mentioned, path)
	if err != nil {
		return nil, fmt.Errorf("reading the types of %s: %w", path, err)
	}
	if l.platform {
		adoptConstants(pkg, l.values())
	}
	imp.imported[path] = pkg
	return pkg, nil
}

// adoptConstants gives constants such as os.O_APPEND the values that they have in
// this build, since the export data is that of linux/amd64.
func adoptConstants(pkg *types.Package, values map[string]reflect.Value) {
	for name, v := range values {
		c, ok := pkg.Scope().Lookup(name).(*types.Const)
		if !ok {
			continue
		}
		var value constant.Value
		switch {
		case v.CanInt():
			value = constant.MakeInt64(v.Int())
		case v.CanUint():
			value = constant.MakeUint64(v.Uint())
		default:
			value = constant.MakeString(v.String())
		}
		*c = *types.NewConst(token.NoPos, pkg, name, c.Type(), value)
	}
}
