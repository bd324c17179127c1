package dsl

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"image"
	"image/png"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot"

	"petz/dsl/host"
)

func contents(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestEverythingShownHasAPlainTwin(t *testing.T) {
	n := open(t)
	w := RandomChannel(40, 16, 1)
	r := Capacity(w, 0.6)
	for format, values := range map[string][]any{
		"text/html": {
			w, Trine(), QAM(64, 9), BEC(0.3), Tensor(w.Measure(), BSC(0.1)), w.State(0), Coherent(1, 4096), r, r.History,
			SpherePacking(Trine(), 0.1), Table().Column("x", Linspace(0, 1, 9999)), w.Unwrap(), w.State(0).Unwrap(),
		},
		"text/latex":    {w.State(0).Matrix(), w.Measure().Matrix(), mat.NewDense(500, 500, nil), mat.NewCDense(2, 2, nil), mat.NewVecDense(3, nil)},
		"image/png":     {Convergence(r), Bars("p", r.Input), Heatmap(w.State(0).Matrix()), CapacityCurve(Trine(), []float64{1, 2}), plot.New(), image.NewGray(image.Rect(0, 0, 3, 2))},
		"text/markdown": {Markdown("*a*")},
		"text/plain":    {3, nil, make([]int, 1e5), [][]float64{{1}, {1, 2}}, (*plot.Plot)(nil), image.White},
	} {
		for _, value := range values {
			Show(value)
			data := n.shown[len(n.shown)-1].Data
			plain, _ := data["text/plain"].(string)
			if data[format] == nil || plain == "" {
				t.Errorf("%T lacks %s or plain text", value, format)
			}
			if _, ours := value.(host.Renderer); ours && fmt.Sprint(value) != plain {
				t.Errorf("%T prints as %v, but its plain text is %s", value, value, plain)
			}
			for kind, content := range data {
				if text, ok := content.(string); ok && len(text) > 21_000 {
					t.Errorf("%T is not elided: %d bytes of %s", value, len(text), kind)
				}
			}
		}
	}
}

func TestUsersTextStaysText(t *testing.T) {
	const label = `<b>&$x_1$ 50% \input{a}`
	w := BSC(0.1).WithLabels(label, "other")
	for _, shown := range []host.Renderer{w, Capacity(w, 1), Table("a").Row(label), Table(label)} {
		data := shown.Render().Data
		for format, want := range map[string]string{
			"text/plain": label,
			"text/html":  `mathjax_ignore">&lt;b&gt;&amp;$x_1$ 50% \input{a}</span>`,
			"text/latex": `\textless{}b\textgreater{}\&\$x\_1\$ 50\% \textbackslash{}input\{a\}`,
		} {
			if !strings.Contains(data[format].(string), want) {
				t.Errorf("%T in %s:\n%s", shown, format, data[format])
			}
		}
	}
}

func TestAResultShowsOnlyProvenDigits(t *testing.T) {
	exact := Capacity(ZChannel(0.5), 0.6, Tolerance(1e-13)).Value
	for _, steps := range []int{1, 10, 40, 100} {
		r := Capacity(ZChannel(0.5), 0.6, BlahutArimoto(), Iterations(steps))
		_, after, _ := strings.Cut(r.String(), ": ")
		digits := strings.Fields(after)[0]
		var shown float64
		if _, err := fmt.Sscan(digits, &shown); err != nil {
			t.Fatal(err)
		}
		unit := math.Pow10(len("0.") - len(digits))
		if math.Abs(shown-exact) > unit || r.Upper-r.Lower > 2*unit || !strings.HasSuffix(Table("C").Row(r).String(), digits) {
			t.Errorf("after %d steps, %s is shown for [%v, %v]", steps, digits, r.Lower, r.Upper)
		}
	}
}

func TestAResultPrintsAsANumberWhenAsked(t *testing.T) {
	if got := fmt.Sprintf("%8.4f %.1e", Capacity(BSC(0.1), 0.6), Capacity(Trine(), 1)); got != "  0.2584 6.9e-01" {
		t.Errorf("printed %q", got)
	}
}

func TestStatesAndChannelsInPlainText(t *testing.T) {
	for want, value := range map[string]any{
		"Mixed state of dimension 2 and rank 2\neigenvalues (0.75, 0.25), Bloch vector (0.3, 0.4, 0)\n" +
			"[      0.5  0.15-0.2i]\n[0.15+0.2i        0.5]": Bloch(0.3, 0.4, 0),
		"Classical channel: 2 letters, 2 outputs\nletter    → 0  → 1\n0           1    0\n1       1e-40    1": ZChannel(1e-40),
	} {
		if got := fmt.Sprint(value); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

func TestTableExports(t *testing.T) {
	open(t)
	table := Table("α", "name", "error").Row(0.1, "=1+1", 1.2345e-9).Row(2, nil, math.Inf(1)).Column("z", []complex128{1 - 2i, -3}).Digits(2, "error")
	table.Save("t.csv").Save("t.TEX")
	for got, want := range map[string]string{
		string(contents(t, "t.csv")): "α,name,error,z\n0.1,'=1+1,1.2345e-09,(1-2j)\n2,,inf,-3\n",
		table.String():               "  α  name    error     z\n0.1  =1+1  1.2e-09  1-2i\n  2              ∞    -3",
		string(contents(t, "t.TEX")): `\begin{tabular}{rlrr}
\toprule
\ensuremath{\alpha} & name & error & z \\
\midrule
$0.1$ & =1+1 & $1.2\times 10^{-9}$ & $1-2\,i$ \\
$2$ &  & $\infty$ & $-3$ \\
\bottomrule
\end{tabular}
`,
	} {
		if got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
	long := Table().Column("n", make([]int, 500))
	if rows := strings.Count(long.LaTeX(), "$0$"); rows != 500 || strings.Count(long.CSV(), "\n") != 501 {
		t.Errorf("an export of 500 rows has %d", rows)
	}
}

func TestSavedResultsAndChannelsReadBack(t *testing.T) {
	n := open(t)
	ZChannel(0.5).Save("z.csv")
	r := Capacity(Load("z.csv"), 0.6).Save("r.json")
	var saved struct {
		Value   float64
		History []struct{ Information float64 }
	}
	if err := json.Unmarshal(contents(t, "r.json"), &saved); err != nil || saved.Value != r.Value || len(saved.History) != len(r.History) {
		t.Errorf("read %+v, %v", saved, err)
	}
	near(t, "capacity of the loaded channel", r.Value, 0.1747912001, 2e-9)
	r.History.Save("h.csv")
	if lines := bytes.Count(contents(t, "h.csv"), []byte("\n")); lines != len(r.History)+1 {
		t.Errorf("%d lines for %d iterates", lines, len(r.History))
	}

	Table("a", "b").Row(0.9, 0.3).Row(0.1, 0.7).Save("columns.csv")
	w := Load("columns.csv")
	if len(n.warnings) != 1 || !slices.Equal(w.Matrix()[1], []float64{0.3, 0.7}) {
		t.Errorf("read %v with the notes %q", w, n.warnings)
	}
}

func TestFiguresSaveInEveryFormat(t *testing.T) {
	open(t)
	f := Beside(Curve(`$\alpha$ <&>`, Linspace(0, 1, 9), math.Sqrt), Heatmap([][]float64{{1, 2}})).Size(6, 3)
	if f.Save("f.png").Save("f.svg").Save("f.pdf") != f {
		t.Error("Save does not return its figure")
	}
	if picture, err := png.Decode(bytes.NewReader(contents(t, "f.png"))); err != nil || picture.Bounds().Size() != image.Pt(1800, 900) {
		t.Errorf("the PNG is not 6 by 3 inches at 300 dpi: %v", err)
	}
	var svg struct {
		Description string `xml:"desc"`
	}
	if err := xml.Unmarshal(contents(t, "f.svg"), &svg); err != nil || !strings.Contains(svg.Description, "α <&>") {
		t.Errorf("the SVG says %q: %v", svg.Description, err)
	}
	if pdf := contents(t, "f.pdf"); !bytes.HasPrefix(pdf, []byte("%PDF")) || !bytes.Contains(pdf, []byte("/FontFile2")) || !bytes.Contains(pdf, []byte("/ToUnicode")) {
		t.Error("the PDF has no embedded Unicode font")
	}
}

func TestAnInterruptedSaveKeepsTheOldFile(t *testing.T) {
	n := open(t)
	Bars("", []float64{1}).Save("f.svg")
	before := contents(t, "f.svg")
	n.interrupt()
	if err := failure(func() { Bars("", []float64{1, 2}).Save("f.svg") }); err == nil || !bytes.Equal(before, contents(t, "f.svg")) {
		t.Errorf("the file changed, with the error %v", err)
	}
}

func TestFiguresDoNotShareTheirParts(t *testing.T) {
	ys := []float64{1, 2}
	part := Line("a", ys, ys)
	before := part.String()
	ys[0] = 7
	Plot(part).Labels("x", "y").LogY()
	Beside(part, part).Labels("x", "y").Title("t")
	if part.String() != before {
		t.Errorf("the part became %v", part)
	}
}

func TestCurveCallsInOrder(t *testing.T) {
	xs := Linspace(1, 0, 200)
	var called []float64
	Curve("", xs, func(x float64) float64 { called = append(called, x); return x })
	if !slices.Equal(called, xs) {
		t.Errorf("called at %v", called)
	}
}

func TestAUsersPlotFailsWithASentence(t *testing.T) {
	p := plot.New()
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, plot.LogTicks{}
	for _, broken := range []*plot.Plot{p, {}} {
		if err := failure(func() { Show(broken) }); err == nil || !strings.HasPrefix(err.Error(), "the plot cannot be drawn") {
			t.Errorf("failed with %v", err)
		}
	}
}

func TestCollectionsAreShownItemByItem(t *testing.T) {
	n := open(t)
	w := BEC(0.5)
	capacity, exponent := Capacity(w, 1), RandomCoding(w, 0.25)
	missed := Capacity(ZChannel(0.5), 0.6, Iterations(0), Tolerance(1e-12))
	for _, c := range []struct {
		value any
		want  string
	}{
		{[]Result{capacity, {}, exponent}, `(?m)^0 +capacity +1\S* +0.3465735\d+ +auto\n1 *\n2 +random-coding exponent +\S+ +0.250* `},
		{[]Result{missed}, `not converged$`},
		{map[string]Result{"b": exponent, "a": capacity}, `(?m)^a +capacity.*\nb +random-coding`},
		{Sweep{capacity, exponent}, `(?m)^capacity.*\nrandom-coding`},
		{slices.Repeat([]State{Ket(1, 0), {}}, 50), `(?s)^state 0\nPure state.*⋮\nstate 97\n`},
		{[]Channel{w, {}}, `(?s)^channel 0\nClassical.*\nchannel 1\n`},
		{Table("C").Row(&capacity), `^ *C\n0.3465735\d+$`},
	} {
		Show(c.value)
		data := n.shown[len(n.shown)-1].Data
		if plain, _ := data["text/plain"].(string); data["text/html"] == nil || !regexp.MustCompile(c.want).MatchString(plain) {
			t.Errorf("%T lacks HTML or %s:\n%s", c.value, c.want, plain)
		}
	}
	if err := failure(func() { Plot(Sweep{capacity, exponent}) }); err == nil || !strings.Contains(err.Error(), "one quantity") {
		t.Errorf("a curve of two quantities: %v", err)
	}
}

func TestSweepIsDrawnFromLeftToRight(t *testing.T) {
	s := CapacityCurve(BSC(0.1), []float64{0.5, 1, 2})
	picture := func(s Sweep) []byte { return s.Render().Data["image/png"].([]byte) }
	if !bytes.Equal(picture(s), picture(Sweep{s[1], s[2], s[0]})) {
		t.Error("the line depends on the order of the points")
	}
}
