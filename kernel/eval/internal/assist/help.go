package assist

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/constant"
	"go/doc/comment"
	"go/token"
	"go/types"
	"math"
	"strings"

	"petz/kernel/cell"
	"petz/kernel/eval/internal/syntax"
	"petz/kernel/eval/internal/visible"
	"petz/kernel/symbols"
)

// A help is what is told of an object.
type help struct {
	declaration string // Go
	doc         string // a doc comment
	members     string // Go
}

func describe(notebook Notebook, view visible.View, object types.Object) help {
	h := help{declaration: declaration(notebook, object), doc: docOf(notebook, view, object)}
	var members []string
	switch o := object.(type) {
	case *types.PkgName:
		for _, member := range visible.Exported(o.Imported()) {
			members = append(members, member.Name())
		}
		h.doc += "\nIt offers " + strings.Join(members, ", ") + ".\n"
		return h
	case *types.Var:
		// A variable is best explained by its type.
		if named := namedType(o.Type()); named != nil && h.doc == "" {
			h.doc = docOf(notebook, view, named)
		}
	case *types.TypeName:
	default:
		return h
	}
	for _, member := range visible.Members(object.Type()) {
		if _, isMethod := member.(*types.Func); isMethod {
			members = append(members, "."+member.Name()+strings.TrimPrefix(typeOf(member), "func"))
		} else {
			members = append(members, "."+member.Name()+" "+typeOf(member))
		}
	}
	h.members = strings.Join(members, "\n")
	return h
}

func namedType(t types.Type) *types.TypeName {
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem()
	}
	if named, ok := t.(interface{ Obj() *types.TypeName }); ok {
		return named.Obj()
	}
	return nil
}

// declaration spells an object in one line, as a cell would declare it.
func declaration(notebook Notebook, object types.Object) string {
	if builtin, ok := builtins[object.Name()]; ok && object.Pkg() == nil {
		return "func " + object.Name() + builtin[0]
	}
	switch o := object.(type) {
	case *types.PkgName:
		if o.Name() != o.Imported().Name() {
			return fmt.Sprintf("import %s %q", o.Name(), o.Imported().Path())
		}
		return fmt.Sprintf("import %q", o.Imported().Path())
	case *types.Var:
		// Only plain numbers are shown, since formatting anything else could run the user's code.
		if basic, ok := o.Type().(*types.Basic); ok && basic.Info()&(types.IsNumeric|types.IsBoolean) != 0 {
			if value := notebook.Variable(o); value.IsValid() {
				return fmt.Sprint(types.ObjectString(o, visible.Qualifier), " = ", value)
			}
		}
	case *types.Const:
		return types.ObjectString(o, visible.Qualifier) + " = " + constantText(o)
	case *types.TypeName:
		// The fields are listed apart, without the private ones of other packages.
		text := types.ObjectString(o, visible.Qualifier)
		if fields, ok := o.Type().Underlying().(*types.Struct); ok {
			return strings.Replace(text, types.TypeString(fields, visible.Qualifier), "struct{ … }", 1)
		}
		return text
	}
	return types.ObjectString(object, visible.Qualifier)
}

func docOf(notebook Notebook, view visible.View, object types.Object) string {
	if name, ok := object.(*types.PkgName); ok {
		return symbols.Doc(name.Imported().Path(), "")
	}
	switch pkg := object.Pkg(); {
	case pkg == nil:
		return builtins[object.Name()][1]
	case visible.IsOwn(pkg):
		return ownDoc(cmp.Or(notebook.CellAt(object.Pos()), view.Cell), object.Pos())
	default:
		return symbols.Doc(pkg.Path(), docKey(object))
	}
}

// docKey is "Name" for a package's own object and "Type.Name" for a member.
func docKey(object types.Object) string {
	switch o := object.(type) {
	case *types.Func:
		if receiver := o.Signature().Recv(); receiver != nil && namedType(receiver.Type()) != nil {
			return namedType(receiver.Type()).Name() + "." + o.Name()
		}
	case *types.Var:
		// A field does not know its struct.
		for _, name := range o.Pkg().Scope().Names() {
			owner, isType := o.Pkg().Scope().Lookup(name).(*types.TypeName)
			if s, ok := o.Pkg().Scope().Lookup(name).Type().Underlying().(*types.Struct); ok && isType && !owner.IsAlias() {
				for field := range s.Fields() {
					if key := name + "." + o.Name(); field == o.Origin() && symbols.Doc(o.Pkg().Path(), key) != "" {
						return key
					}
				}
			}
		}
		if o.IsField() {
			return "." + o.Name()
		}
	}
	return object.Name()
}

// ownDoc gives the comment that ends on the line above a declaration, or follows it on its line.
func ownDoc(c *syntax.Cell, pos token.Pos) string {
	if int(pos) < c.File.Base() || int(pos) > c.File.Base()+c.File.Size() {
		return ""
	}
	line := c.File.Line(pos)
	var above, beside *ast.CommentGroup
	for _, group := range c.Comments {
		first := c.File.Line(group.Pos())
		alone := strings.TrimSpace(c.Source[c.File.Offset(c.File.LineStart(first)):c.File.Offset(group.Pos())]) == ""
		if alone && c.File.Line(group.End()) == line-1 {
			above = group
		} else if first == line {
			beside = group
		}
	}
	return cmp.Or(above, beside).Text()
}

func (h help) bundle() *cell.Bundle {
	parser := comment.Parser{LookupSym: func(_, name string) bool { return true }}
	printer := comment.Printer{
		TextCodePrefix: "    ",
		HeadingID:      func(*comment.Heading) string { return "" },
		DocLinkURL:     func(*comment.DocLink) string { return "" },
	}
	var text, markdown []string
	if h.declaration != "" {
		text, markdown = append(text, h.declaration), append(markdown, fenced(h.declaration))
	}
	for _, block := range parser.Parse(h.doc).Content {
		doc := &comment.Doc{Content: []comment.Block{block}}
		text = append(text, strings.TrimRight(string(printer.Text(doc)), "\n"))
		if example, ok := block.(*comment.Code); ok {
			markdown = append(markdown, fenced(strings.TrimRight(example.Text, "\n")))
		} else {
			markdown = append(markdown, strings.ReplaceAll(string(printer.Markdown(doc)), "$", `\$`))
		}
	}
	if h.members != "" {
		text, markdown = append(text, h.members), append(markdown, fenced(h.members))
	}
	return &cell.Bundle{Data: map[string]any{
		"text/plain":    strings.Join(text, "\n\n"),
		"text/markdown": strings.Join(markdown, "\n\n"),
	}}
}

// fenced marks code as Go, with a fence that the code cannot close.
func fenced(code string) string {
	fence := "```"
	for strings.Contains(code, fence) {
		fence += "`"
	}
	return fence + "go\n" + code + "\n" + fence
}

// constantText gives a float all its digits, which a constant's own String cuts to six.
func constantText(c *types.Const) string {
	if x, _ := constant.Float64Val(constant.ToFloat(c.Val())); c.Val().Kind() == constant.Float && x != 0 && !math.IsInf(x, 0) {
		return fmt.Sprint(x)
	}
	return c.Val().String()
}
