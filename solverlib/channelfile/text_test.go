package channelfile

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"petz/solverlib"
)

func fileWith(t testing.TB, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// checkNotes wants notes that match the pattern, or none if it is empty.
func checkNotes(t *testing.T, notes []string, pattern string) {
	t.Helper()
	if all := strings.Join(notes, "\n"); (pattern == "") != (all == "") || !regexp.MustCompile(pattern).MatchString(all) {
		t.Errorf("notes %q, want %q", notes, pattern)
	}
}

func checkRefusal(t *testing.T, err error, pattern string) {
	t.Helper()
	if err == nil || !regexp.MustCompile(pattern).MatchString(err.Error()) {
		t.Errorf("got %v, want a refusal that matches %q", err, pattern)
	}
}

func sameNumbers(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-y) <= 1e-15 })
}

func rowsOf(W *solverlib.Channel) (all [][]float64) {
	for j := range W.Letters() {
		all = append(all, W.Row(j))
	}
	return all
}

func encoded(e encoding.Encoding, text string) string {
	out, err := e.NewEncoder().String(text)
	if err != nil {
		panic(err)
	}
	return out
}

var (
	wide   = [][]float64{{0.7, 0.2, 0.1}, {0.25, 0.25, 0.5}}
	square = [][]float64{{0.9, 0.1}, {0.2, 0.8}}
	thirds = [][]float64{{1. / 3, 1. / 3, 1. / 3}, {0.5, 0.5, 0}}
)

const wideText = "0.7,0.2,0.1\n0.25,0.25,0.5\n"

var tables = []struct {
	name, text   string
	options      []Option
	want         [][]float64
	labels, note string
}{
	{name: "plain", text: wideText, want: wide},
	{name: "semicolons and decimal commas", text: "0,7;0,2;0,1\r\n0,25;0,25;0,5", want: wide},
	{name: "spaces and decimal commas", text: " 0,7  0,2 0,1\r0,25 0,25\t0,5\r", want: wide},
	{name: "quoted decimal commas", text: `"0,7","0,2","0,1"` + "\n" + `"0,25","0,25","0,5"`, want: wide},
	{name: "declared separator", text: "sep=;\n0.7;0.2;0.1;\n;;;\n0.25;0.25;0.5;\n", want: wide},
	{name: "empty columns", text: ",0.7,,0.2,0.1\n,0.25,,0.25,0.5\n", want: wide},
	{name: "comments", text: "# 0.1,0.1,0.8\n% from MATLAB\n0.7,0.2,0.1 # first, of 2\n0.25,0.25,0.5,# last\n", want: wide},
	{name: "exponents", text: "7e-1 2.0D-01 .1\n2.5E-1 +0.25 5e-1\n", want: wide},
	{name: "fractions", text: "1/3, 1 / 3, 1/3\n1/2, 0.5, 0\n", want: thirds},
	{name: "percent signs", text: "70%;20 %;10,0\u00a0%\n25%;25%;50%\n", want: wide},
	{name: "bare percentages", text: "70,20,10\n25,25,50\n", want: wide, note: "percentages"},
	{name: "full-width digits", text: "０．７,0.2,0.1\n0.25,0.25,0.5\n", want: wide},
	{name: "UTF-16 without a mark", text: encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), wideText), want: wide},
	{name: "UTF-32", text: encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), wideText), want: wide},
	{name: "code page", text: "gr\xfcn,0.9,0.1\nrot,0.2,0.8\n", want: square, labels: "grün|rot", note: "Windows-1252"},
	{name: "named code page", text: encoded(charmap.Windows1251, "да,0.9,0.1\nнет,0.2,0.8\n"), options: []Option{Encoding("windows-1251")}, want: square, labels: "да|нет"},
	{name: "title and metadata", text: "Run 3\nOperator,\"B, A\"\nShots,4000\n\nin,a,b,c\nx,0.7,0.2,0.1\ny,0.25,0.25,0.5\n", want: wide, labels: "x|y"},
	{name: "title with a number", text: "Lab run 3\n0.9 0.1\n0.2 0.8\n", want: square},
	{name: "labels of several words", text: "state H 0.9 0.1\nthe state V 0.2 0.8\n", want: square, labels: "state H|the state V"},
	{name: "labels with numbers, tabs", text: "x 1\t0.9\t0.1\nx 2\t0.2\t0.8\n", want: square, labels: "x 1|x 2"},
	{name: "labels with bars", text: "|0>,0.9,0.1\n|1>,0.2,0.8\n", want: square, labels: "|0>||1>"},
	{name: "labels with units", text: "0.5 V,0.9,0.1\n1.5 V,0.2,0.8\n", want: square, labels: "0.5 V|1.5 V"},
	{name: "labels last", text: "a,b,name\n0.9,0.1,H\n0.2,0.8,V\n", want: square, labels: "H|V"},
	{name: "labels partly numbers", text: "+,0.9,0.1\n0,0.2,0.8\n", want: square, labels: "+|0"},
	{name: "label on two lines", text: "\"a\nb\",0.9,0.1\nc,0.2,0.8\n", want: square, labels: "a b|c"},
	{name: "stray quote", text: "\"Run\na,0.9,0.1\n5\",0.2,0.8\n", want: square, labels: "a|5\""},
	{name: "Markdown", text: "| | a | b |\n|---|---|---|\n| H | 0.9 | 0.1 |\n| V | 0.2 | 0.8 |\n", want: square, labels: "H|V"},
	{name: "pandas", text: ",0,1\n0,0.9,0.1\n1,0.2,0.8\n", want: square, labels: "0|1"},
	{name: "pandas, labelled", text: ",0,1\nH,0.9,0.1\nV,0.2,0.8\n", want: square, labels: "H|V"},
	{name: "pandas, index and labels", text: ",name,a,b\n0,H,0.9,0.1\n1,V,0.2,0.8\n", want: square, labels: "H|V"},
	{name: "pandas, named index", text: "x,0,1\n0,0.9,0.1\n1,0.2,0.8\n", want: square, labels: "0|1", note: "line 1 was read as a header"},
	{name: "pandas, no index", text: "0,1,2\n" + wideText, want: wide, note: "line 1 was read as a header"},
	{name: "pandas, no header", text: "0,0.9,0.1\n1,0.2,0.8\n", want: square, labels: "0|1", note: "read as labels"},
	{name: "pandas, printed", text: "     0    1\n0  0.9  0.1\n1  0.2  0.8\n", want: square, labels: "0|1", note: "header"},
	{name: "pandas, two outputs", text: "0,1\n1.0,0.0\n0.5,0.5\n", want: [][]float64{{1, 0}, {0.5, 0.5}}, note: "line 1 was read as a header"},
	{name: "a row that could be a header", text: "0,1\n0.5,0.5\n", want: [][]float64{{0, 1}, {0.5, 0.5}}, note: "could be a header"},
	{name: "told of the header", text: "0,1\n0.9,0.1\n0.2,0.8\n", options: []Option{Header(true)}, want: square},
	{name: "told of no header", text: "0,1\n0.5,0.5\n", options: []Option{Header(false)}, want: [][]float64{{0, 1}, {0.5, 0.5}}},
	{name: "pandas, named labels", text: "input,0,1\nH,0.9,0.1\nV,0.2,0.8\n", want: square, labels: "H|V", note: "line 1 was read as a header"},
	{name: "a first row of placeholders", text: "n.a.,n.a.\n0.9,0.1\n0.2,0.8\n", want: square, note: "line 1 was read as a header"},
	{name: "a lost column", text: ",H,D,V\na,0.9,,0.2\nb,0.1,,0.8\n", want: square, labels: "H|V", note: `"D" is empty`},
	{name: "pandas, two outputs, a title", text: "Channel, measured\n\n0,1\n0.9,0.1\n0.2,0.8\n", want: square, note: "line 3 was read as a header\nline 3 is also valid"},
	{name: "a first row that does not stand out", text: "0,1\n1,0\n0.5,0.5\n", want: [][]float64{{0, 1}, {1, 0}, {0.5, 0.5}}, note: "could be a header"},
	{name: "a first column that could be an index", text: "0,0.7,0.4\n1,0.3,0.6\n", want: [][]float64{{0, 1}, {0.7, 0.3}, {0.4, 0.6}}, note: "could be labels"},
	{name: "index of outputs", text: "output,H,V\n0,0.9,0.2\n1,0.1,0.8\n", want: square, labels: "H|V", note: "read as labels"},
	{name: "two levels", text: "x;-1,5;1,5\n-1;0,9;0,1\n1;0,2;0,8\n", want: square, labels: "-1|1", note: "header"},
	{name: "names with numbers", text: "out 0\tout 1\n0,9\t0,1\n0,2\t0,8\n", want: square},
	{name: "R", text: "\"a\" \"b\"\n\"1\" 0.9 0.1\n\"2\" 0.2 0.8\n", want: square, labels: "1|2"},
	{name: "erasure header", text: "0,e,1\n" + wideText, want: wide, note: "line 1 was read as a header"},
	{name: "levels", text: ",-1.5,0,1.5\n-1,0.7,0.2,0.1\n0.5,0.25,0.25,0.5\n", want: wide, labels: "-1|0.5"},
	{name: "bit strings", text: "x,00,01,10\n00,0.7,0.2,0.1\n01,0.25,0.25,0.5\n", want: wide, labels: "00|01", note: "header"},
	{name: "told of repeated labels", text: "7,0.9,0.1\n7,0.2,0.8\n", options: []Option{RowLabels(true)}, want: square, labels: "7|7"},
	{name: "totals", text: ",a,b,Sum\nH,0.9,0.1,1\nV,0.2,0.8,1\nTotal,1.1,0.9,2\n", want: square, labels: "H|V", note: "line 4 holds totals.*\ncolumn 4 holds totals"},
	{name: "a letter named sum", text: "a,1,0\nb,0,1\nsum,0.5,0.5\n", want: [][]float64{{1, 0}, {0, 1}, {0.5, 0.5}}, labels: "a|b|sum"},
	{name: "footer", text: wideText + "\nSource: the lab\n", want: wide, note: "line 4 .* skipped"},
	{name: "label like a comment", text: "#1,1,0\nH,0.9,0.1\nV,0.2,0.8\n", want: square, labels: "H|V", note: "line 1 was skipped as a comment"},
	{name: "columns are inputs", text: ",H,V\na,0.7,0.25\nb,0.2,0.25\nc,0.1,0.5\n", want: wide, labels: "H|V", note: "transposed"},
	{name: "doubly stochastic", text: "0.5,0.3,0.2\n0.2,0.5,0.3\n0.3,0.2,0.5\n", want: [][]float64{{0.5, 0.3, 0.2}, {0.2, 0.5, 0.3}, {0.3, 0.2, 0.5}}, note: `also valid.*"columns"`},
	{name: "doubly stochastic, told", text: "0.5,0.3,0.2\n0.2,0.5,0.3\n0.3,0.2,0.5\n", options: []Option{Layout("columns")}, want: [][]float64{{0.5, 0.2, 0.3}, {0.3, 0.5, 0.2}, {0.2, 0.3, 0.5}}},
	{name: "symmetric", text: "0.9,0.1\n0.1,0.9\n", want: [][]float64{{0.9, 0.1}, {0.1, 0.9}}},
	{name: "exact columns beat rounded rows", text: "0.50,0.25,0.26\n0.25,0.50,0.24\n0.25,0.25,0.50\n", want: [][]float64{{0.5, 0.25, 0.25}, {0.25, 0.5, 0.25}, {0.26, 0.24, 0.5}}, note: "transposed"},
	{name: "rounded", text: "0.33,0.33,0.33\n0.5,0.5,0\n", want: thirds, note: "rounded.* 0.01 "},
	{name: "rounded percentages", text: "33.3%,33.3%,33.3%\n50%,50%,0%\n", want: thirds, note: "rounded"},
	{name: "significant digits", text: "0.333,0.333,0.333\n1,1.23e-40,0\n", want: [][]float64{thirds[0], {1, 0, 0}}, note: "rounded"},
	{name: "single precision", text: "0.33333334,0.33333334,0.33333334\n0.5,0.5,0\n", want: thirds, note: "rounded"},
	{name: "round-off", text: "1.0000000000000002,-1e-17\n0.2,0.8\n", want: [][]float64{{1, 0}, {0.2, 0.8}}},
	{name: "one letter", text: "0.25,0.75\n", want: [][]float64{{0.25, 0.75}}, note: "one letter"},
}

func TestTables(t *testing.T) {
	for _, c := range tables {
		t.Run(c.name, func(t *testing.T) {
			W, notes, err := Load(t.Context(), fileWith(t, c.text), c.options...)
			if err != nil {
				t.Fatal(err)
			}
			if got := rowsOf(W); !slices.EqualFunc(got, c.want, sameNumbers) {
				t.Errorf("got %v, want %v", got, c.want)
			}
			if got := strings.Join(W.Labels(), "|"); got != c.labels {
				t.Errorf("labels %q, want %q", got, c.labels)
			}
			checkNotes(t, notes, c.note)
		})
	}
}

var badTables = map[string]string{
	"":                                        "empty",
	"# only a comment\n":                      "no numbers",
	"Lab run 1\n\n,y0,y1\n":                   "no numbers",
	"a,b,c\n":                                 "no numbers",
	"0.5,0.5\n0.2,0.3,0.5\n":                  "line 2 has 3 fields, but line 1 has 2",
	"0.2,0.3,0.5\n0.5,0.5\n0.5,0.5\n":         "line 2 has 2 fields, but line 1 has 3",
	"a,0.5\nb,0.5,0.5\nc,0.1,0.9\n":           "line 2 has 3 fields, but line 1 has 2",
	"0.5,0.5\n0.2,0.7\n":                      "line 2 sum to 0.9, which is 0.1 from 1",
	"0.2,0.7\n0.5,0.5\n0.1,0.9\n":             "line 1 sum to 0.9",
	"0.5,0.5\n0.2,0.79\n":                     "line 2 sum to 0.99",
	"0.3,0.3,0.3\n1,0,0\n":                    "line 1 sum to 0.9",
	"0.3300,0.3300,0.3300\n1,0,0\n":           "line 1 sum to 0.99",
	"0.8175,0.1825\n0.0675,0.932":             "line 2 sum to 0.9995",
	"1/3,1/3,1/4\n1,0,0\n":                    "line 1 sum to 0.91666",
	"70,20,10\n25,25,40\n":                    "line 2 sum to 90, which is 10 from 100",
	"-0.1,1.1\n0.5,0.5\n":                     "line 1, column 1 is -0.1",
	"0,0.5,0.5\n0.1,0.5,0.5\n":                "line 2 sum to 1.1",
	"NaN,NaN\n0.5,0.5\n0.1,0.9\n":             `line 1, column 1: "NaN"`,
	"#DIV/0!,#DIV/0!\n0.5,0.5\n0.1,0.9\n":     `line 1, column 1: "#DIV/0!"`,
	"0.5,0.5\n0.1,0.9\n#N/A,#N/A\n":           `line 3, column 1: "#N/A"`,
	"0.5x,0.5\n0.2,0.8\n":                     `line 1, column 1: "0.5x"`,
	"abc,0.5\n0.2,0.8\n0.1,0.9\n":             `line 1, column 1: "abc"`,
	"0.5,0.5\n0.2,inf\n":                      `line 2, column 2: "inf"`,
	",0.5,0.4\n0.1,0.1,0.8\n0.2,0.2,0.6\n":    "line 1, column 1 is empty",
	",a,b\nH,,\nV,0.2,0.8\nD,0.5,0.5\n":       "line 2 has a label and no numbers",
	",a,b\nH,0.2,0.8\nV,0.5,0.5\nD,,\n":       "line 4 has a label and no numbers",
	"0.9,0.1\n0.2,0.8\nsecond run\n0.5,0.5\n": "line 3 is not a row",
	"0.9,0.1\nrun 2\n1,0,0\n0.2,0.3,0.5\n":    "line [12] ",
	"0,5;0.5\n0,2;0,8\n":                      "decimal point and line 1 a decimal comma",
	"a,b,c\n0.7,0.5,0.1\n0.2,0.5,0.9\n":       "sum to",
	"0.6,0.8\n1,0\n":                          `layout "kets"`,
	"# Created by Octave 9\n 1 0\n 0 1\n":     "-v7",
	"\x00\x00\x00\x00\x02\x00\x00\x00\x01x":   "not a NumPy file, a MAT-file or a text table",
	"\x80\x04\x95":                            "pickled",
	"\x89HDF\r\n":                             "-v7",
}

func TestBadTables(t *testing.T) {
	for text, pattern := range badTables {
		t.Run(text, func(t *testing.T) {
			_, _, err := Load(t.Context(), fileWith(t, text))
			checkRefusal(t, err, pattern)
		})
	}
}

func TestKetsInText(t *testing.T) {
	W, _, err := Load(t.Context(), fileWith(t, "0.6,-0.8\n1,0\n"), Layout("kets"))
	if err != nil {
		t.Fatal(err)
	}
	if got, _ := W.State(0).Amplitudes(); !slices.Equal(got, []complex128{0.6, -0.8}) {
		t.Errorf("got %v", got)
	}
}

func TestBadRequests(t *testing.T) {
	path := fileWith(t, wideText)
	for pattern, option := range map[string]Option{
		"choose from rows, kets":  Layout("sideways"),
		"only .npz and .mat":      Variable("W"),
		`"klingon" is not known`:  Encoding("klingon"),
		"column 1 sum to 0.95":    Layout("columns"),
		"square, and this one is": Layout("states"),
	} {
		_, _, err := Load(t.Context(), path, option)
		checkRefusal(t, err, pattern)
	}
	_, _, err := Load(t.Context(), t.TempDir())
	checkRefusal(t, err, "folder")
}
