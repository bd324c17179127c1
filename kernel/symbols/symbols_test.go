package symbols

import (
	"errors"
	"go/constant"
	"go/token"
	"go/types"
	"os"
	"reflect"
	"strings"
	"testing"
)

func isGeneric(object types.Object) bool {
	generic, ok := object.Type().(interface{ TypeParams() *types.TypeParamList })
	_, isVariable := object.(*types.Var)
	return ok && !isVariable && generic.TypeParams().Len() > 0
}

// shape instantiates s with the type parameters of like, which must meet its constraints.
func shape(t *testing.T, s *types.Signature, like *types.Signature) *types.Signature {
	var arguments []types.Type
	for parameter := range like.TypeParams().TypeParams() {
		arguments = append(arguments, parameter)
	}
	instance, err := types.Instantiate(nil, s, arguments, true)
	if err != nil {
		t.Fatal(err)
	}
	return instance.(*types.Signature)
}

func TestEveryNameHasAValueOrASource(t *testing.T) {
	imp := NewImporter(token.NewFileSet())
	for _, path := range Paths() {
		pkg, err := imp.Import(path)
		if err != nil || pkg.Name() != Name(path) {
			t.Fatalf("%s: %v, %v", path, pkg, err)
		}
		for _, name := range pkg.Scope().Names() {
			object := pkg.Scope().Lookup(name)
			fn, isFunction := object.(*types.Func)
			_, isConstant := object.(*types.Const)
			switch {
			case !object.Exported() || isConstant || path == "cmp" && name == "Ordered":
			case !isGeneric(object):
				if !Lookup(path, name).IsValid() {
					t.Errorf("%s.%s has no value", path, name)
				}
			case isFunction:
				twin, err := imp.Twin(path)
				if err != nil || twin == nil || twin.Package.Scope().Lookup(name) == nil {
					t.Errorf("%s.%s has no source: %v", path, name, err)
					continue
				}
				library, ours := fn.Signature(), twin.Package.Scope().Lookup(name).Type().(*types.Signature)
				if !types.Identical(shape(t, ours, library), shape(t, library, library)) {
					t.Errorf("%s.%s is %v, but its source is %v", path, name, library, ours)
				}
			}
		}
	}
}

func TestConstantsAreThoseOfThisBuild(t *testing.T) {
	pkg, _ := NewImporter(token.NewFileSet()).Import("os")
	check := func(name string, want int64) {
		if got, _ := constant.Int64Val(pkg.Scope().Lookup(name).(*types.Const).Val()); got != want {
			t.Errorf("os.%s = %d, want %d", name, got, want)
		}
	}
	check("O_APPEND", int64(os.O_APPEND))
	check("PathSeparator", os.PathSeparator)
	adoptConstants(pkg, map[string]reflect.Value{"O_APPEND": reflect.ValueOf(7), "PathSeparator": reflect.ValueOf('\\')})
	check("O_APPEND", 7)
	check("PathSeparator", '\\')
}

func TestRefusalsExplainThemselves(t *testing.T) {
	for path, want := range map[string]string{
		"unsafe": "interpreter", "runtime/debug": "interpreter", "net/http": "networks", "os/exec": "other programs",
		"cmplx": `"math/cmplx"`, "gonum/mat": `"gonum.org/v1/gonum/mat"`, "numpy": "%help", "petz/dsl/host": "%help",
	} {
		_, err := NewImporter(token.NewFileSet()).Import(path)
		if _, ok := errors.AsType[*ImportError](err); !ok || !strings.Contains(err.Error(), want) || Name(path) != "" {
			t.Errorf("%s: got %v, want %q", path, err, want)
		}
	}
}

func TestDoc(t *testing.T) {
	for _, c := range [][3]string{
		{"math", "Sqrt", "square root"}, {"math", "", "Package math"}, {"strings", "Builder.Len", "number of"},
		{"io", "LimitedReader.N", "remaining"}, {"sort", "Interface.Swap", "swaps"},
	} {
		if got := Doc(c[0], c[1]); !strings.Contains(got, c[2]) {
			t.Errorf("%s.%s: got %q", c[0], c[1], got)
		}
	}
	if got := Doc("net", "Dial") + Doc("math", "Nothing"); got != "" {
		t.Errorf("got %q for unknown names", got)
	}
}
