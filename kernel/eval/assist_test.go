package eval_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"petz/kernel/cell"
	"petz/kernel/eval"
	"petz/kernel/eval/internal/evaltest"
)

const assistedCell = `import "strings"

// A Body has a mass.
type Body struct {
	Mass  float64 // in kilograms
	label string
}
type Ion struct {
	*Body
	Charge int
}

// Scale multiplies the mass by <k>.
func (b *Body) Scale(k float64) {}
func first[T any](xs []T) T { return xs[0] }

keptValue, αβ, ions := 1, 0.5, []Ion{}
W := BSC(0.1)
var text strings.Builder
`

func assistedSession(t testing.TB) *eval.Session {
	session := eval.New()
	notebook := evaltest.Notebook{Evaluator: session}
	if outcome := notebook.Run(assistedCell); outcome.Err != nil {
		t.Fatal(outcome.Report())
	}
	return session
}

// atCursor takes the cursor, written ‸, out of code.
func atCursor(marked string) (code string, cursor int) {
	return strings.Replace(marked, "‸", "", 1), strings.Index(marked, "‸")
}

func TestComplete(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.MkdirAll(filepath.Join("data", "runs"), 0o755); err != nil {
		t.Fatal(err)
	}
	session := assistedSession(t)
	for marked, want := range map[string]string{
		"keptV‸":                         "keptV: keptValue",
		`fmt.Println("😀", keptV‸, 1)`:    "keptV: keptValue",
		"α‸":                             "α: αβ",
		"noSuchName‸":                    "noSuchName:",
		"noSuchName.‸":                   ":",
		"ions[0].‸":                      ": Body Charge Mass Scale label",
		"first(ions).Ch‸":                "Ch: Charge",
		"ions[0].ma‸":                    "ma: Mass",
		"text.Wr‸":                       "Wr: Write WriteByte WriteRune WriteString",
		"text.a‸":                        "a:",
		"math.Sqrt‸":                     "Sqrt: Sqrt Sqrt2 SqrtE SqrtPhi SqrtPi",
		"cmplx.Con‸":                     "Con: Conj",
		"strco‸":                         "strco: strconv",
		"fallt‸":                         "fallt: fallthrough",
		"RandomCh‸":                      "RandomCh: RandomChannel",
		"Capacity(W, 0.5).Conv‸":         "Conv: Converged",
		"W.\n\tThe‸":                     "The: Then",
		"Body{M‸":                        "M: Mass",
		"[]Ion{{Body: nil, Cha‸: 1}}":    "Cha: Charge",
		"var b Bod‸":                     "Bod: Body",
		"fresh := ions[0]\nif fresh.Ch‸": "Ch: Charge",
		"for _, ion := range ions {\n\tf(ion.S‸":            "S: Scale",
		"for i := 0; i < keptV‸":                            "keptV: keptValue",
		"switch {\ncase ions[0].Ch‸":                        "Ch: Charge",
		"defer text.Res‸":                                   "Res: Reset",
		"func f(weight int) {\n\tg(weig‸\n}":                "weig: weight",
		"func f(weight int) {}\nweig‸":                      "weig:",
		"x := later().M‸\nfunc later() (b Body) { return }": "M: Mass",
		"{\n\tinnermost := 1\n}\ninnerm‸":                   "innerm:",
		"x := )\nions[0].Ch‸":                               "Ch: Charge",
		"import \"math/cm‸":                                 "math/cm: math/cmplx",
		"import (\n\t\"os\"\n\tf \"floa‸\"\n)":              "floa: gonum.org/v1/gonum/floats",
		"import \"os\"\nLoad(\"data/r‸\")":                  "data/r: data/runs/",
		"// keptV‸":                                         "keptV:",
		"1.5e‸":                                             "5e:",
		`x := \alpha‸`:                                      `\alpha: α`,
		`"\Om‸`:                                             `\Om: Ο Ω`,
		`"a\n‸`:                                             `a\n:`,
		"%ti‸":                                              "%ti: %time",
		"%time keptV‸":                                      "keptV: keptValue",
		"?W.The‸":                                           "The: Then",
		"keptValue %keptV‸":                                 "keptV: keptValue",
	} {
		code, cursor := atCursor(marked)
		completions := session.Complete(code, cursor)
		got := code[completions.Start:completions.End] + ":"
		for _, match := range completions.Matches {
			if marked != "Body{M‸" || match.Kind == "property" {
				got += " " + match.Text
			}
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", marked, got, want)
		}
	}
	want := []cell.Match{{Text: "Scale", Kind: "function", Signature: "func(k float64)"}}
	if got := session.Complete("ions[0].S", 9).Matches; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestInspect(t *testing.T) {
	session := assistedSession(t)
	for marked, want := range map[string]string{
		"keptValue‸":                     `^var keptValue int = 1$`,
		"keptValue := 2.5\nkeptValue‸":   `^var keptValue float64$`,
		"Capa‸city":                      `(?s)^func Capacity\(.*\n    .*Capacity\(`,
		"Capacity(‸":                     `^func Capacity\(`,
		"Capacity(W‸)":                   `^func Capacity\(`,
		"Capacity(‸W)":                   `(?s)^var W .*\.Then\(`,
		"Capacity(BSC(0.1), (1 + ‸":      `^func Capacity\(`,
		"Capacity(W, 0.5, Tolerance(‸))": `^func Tolerance\(`,
		"fmt.Printf(\"%d ‸":              `^func fmt\.Printf\(`,
		"first[Ion](‸":                   `^func first\[T any\]`,
		"ions[0].Scale(‸":                `Scale\(k float64\)\n\nScale multiplies`,
		"ions[0].Mass‸":                  `Mass float64\n\nin kilograms`,
		"Body‸":                          `(?s)A Body has a mass.*\.label string`,
		"// Twice.\nfunc twice‸() {}":    `Twice\.`,
		"text.Len‸()":                    `Len returns`,
		"Capacity(W, 0.5).Lower‸":        `Lower float64\n\n\w`,
		"math.Pi‸":                       `= 3\.141592653589793`,
		"strings‸":                       `(?s)^import "strings".*Package strings.*ToUpper`,
		`import "math/c‸mplx"`:           `Package cmplx`,
		"cmplx.Abs(‸":                    `modulus`,
		"append(‸":                       `xs = append`,
		"%ti‸me 1":                       `how long`,
		"noSuchName‸":                    ``,
		"1 + ‸":                          ``,
		"// keptValue‸":                  ``,
	} {
		got := ""
		if bundle := session.Inspect(atCursor(marked)); bundle != nil {
			got = bundle.Data["text/plain"].(string)
		}
		if (got == "") != (want == "") || !regexp.MustCompile(want).MatchString(got) {
			t.Errorf("%q does not match %s:\n%s", marked, want, got)
		}
	}
	if markdown := session.Inspect(atCursor("ions[0].Scale‸")).Data["text/markdown"].(string); !strings.Contains(markdown, `\<k>`) {
		t.Errorf("a comment's text becomes HTML in:\n%s", markdown)
	}
}

func TestAssistanceHasNoEffect(t *testing.T) {
	session := assistedSession(t)
	notebook := evaltest.Notebook{Evaluator: session}
	before := notebook.Run("%who").Shown
	code := "import \"os\"\nkeptValue := \"other\"\nfunc (b Body) Extra() {}\nkeptV"
	session.Complete(code, len(code))
	session.Inspect(code, len(code))
	if after := notebook.Run("%who").Shown; after != before || notebook.Run("Body{}.Extra()").Err == nil {
		t.Errorf("the notebook has changed from\n%s\nto\n%s", before, after)
	}
}

func TestCompletenessPassesOverMagics(t *testing.T) {
	for code, want := range map[string]cell.Completeness{
		"%who": cell.Complete, "?Capacity": cell.Complete, "%time for {": cell.Incomplete, "%time x := = 1": cell.Invalid,
	} {
		if got, _ := eval.New().Completeness(code); got != want {
			t.Errorf("%q is %s, want %s", code, got, want)
		}
	}
}

// FuzzAssist asks for completion and help anywhere in any text, and has its errors explained.
func FuzzAssist(f *testing.F) {
	for _, code := range []string{"ions[0].", "for _, x := range ions { f(x.", "%help W.Then", "?", `import "m`, "Body{Mass: 1, ", "func (b Body) M[T any](", "\xff\\a", "\u00a0// ?",
		"αβ**2 + keptValue^2/(1/2)", "Ket(αβ * 1i, ions[-1].mass)", "x := [1, 'a']", "type T[P any] struct{ T[*P] }; T[int]{}.", "func (i Ion) Len() int { return i.Ch"} {
		f.Add(code, len(code))
	}
	session := assistedSession(f)
	f.Fuzz(func(t *testing.T, code string, cursor int) {
		if c := session.Complete(code, cursor); c.Start < 0 || c.Start > c.End || c.End > len(code) {
			t.Errorf("the span is %d to %d", c.Start, c.End)
		}
		if bundle := session.Inspect(code, cursor); bundle != nil && bundle.Data["text/plain"] == "" {
			t.Error("the help is empty")
		}
		// The refused import keeps the text from running.
		notebook := evaltest.Notebook{Evaluator: session}
		if outcome := notebook.Run("import \"unsafe\"\n" + code); outcome.Err == nil || outcome.Err.Name != "CompileError" {
			t.Errorf("got %v, want a compile error", outcome.Err)
		}
	})
}
