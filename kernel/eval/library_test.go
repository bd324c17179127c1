package eval_test

import (
	"fmt"
	"go/token"
	"go/types"
	"strings"
	"testing"

	"petz/kernel/eval"
	"petz/kernel/eval/internal/evaltest"
	"petz/kernel/eval/internal/visible"
	"petz/kernel/symbols"
)

// TestEveryLibraryName has a cell reach each variable, function, type, field and
// method of the packages that cells may import. None of them is called.
func TestEveryLibraryName(t *testing.T) {
	importer := symbols.NewImporter(token.NewFileSet())
	for _, path := range symbols.Paths() {
		pkg, err := importer.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		notebook := evaltest.Notebook{Evaluator: eval.New()}
		notebook.Run(fmt.Sprintf("import pkg %q\nvar held any", path))
		for _, object := range visible.Exported(pkg) {
			if code := reach(object); code != "" {
				if outcome := notebook.Run("{\n" + code + "}"); outcome.Err != nil {
					t.Errorf("%s.%s: %s", path, object.Name(), outcome.Report())
				}
			}
		}
	}
}

// reach writes statements that pass an object and its parts through an interface.
func reach(object types.Object) string {
	name := "pkg." + object.Name()
	if _, isVariable := object.(*types.Var); isVariable {
		return "held = " + name + "\n"
	}
	if generic, ok := object.Type().(interface{ TypeParams() *types.TypeParamList }); ok && generic.TypeParams().Len() > 0 {
		return ""
	}
	switch object.(type) {
	case *types.Func:
		return "held = " + name + "\n"
	case *types.TypeName:
		receiver := "(*" + name + ")"
		if methods, ok := object.Type().Underlying().(*types.Interface); ok {
			if receiver = name; !methods.IsMethodSet() {
				return ""
			}
		}
		code := fmt.Sprintf("var v %[1]s\nheld = []%[1]s{v}\nv = held.([]%[1]s)[0]\n%s", name, reachFields("v", object.Type()))
		for _, member := range visible.Members(object.Type()) {
			if _, isMethod := member.(*types.Func); isMethod {
				code += fmt.Sprintf("held = %s.%s\n", receiver, member.Name())
			}
		}
		return code
	}
	return ""
}

func reachFields(value string, t types.Type) string {
	var code strings.Builder
	if s, ok := t.Underlying().(*types.Struct); ok {
		for field := range s.Fields() {
			if part := value + "." + field.Name(); field.Exported() {
				fmt.Fprintf(&code, "{ x := %[1]s; %[1]s = x; held = &%[1]s; held = x }\n", part)
				if _, anonymous := field.Type().(*types.Struct); anonymous {
					code.WriteString(reachFields(part, field.Type()))
				}
			}
		}
	}
	return code.String()
}
