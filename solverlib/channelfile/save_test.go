package channelfile

import (
	"encoding/json"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"petz/solverlib"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func drawRows(t *rapid.T, weight *rapid.Generator[float64]) [][]float64 {
	rows := make([][]float64, rapid.IntRange(2, 5).Draw(t, "letters"))
	d := rapid.IntRange(2, 5).Draw(t, "outputs")
	for j := range rows {
		rows[j] = rapid.SliceOfN(weight, d, d).Draw(t, "weights")
		rows[j][rapid.IntRange(0, d-1).Draw(t, "peak")]++
		sum := 0.0
		for _, x := range rows[j] {
			sum += x
		}
		for k := range rows[j] {
			rows[j][k] /= sum
		}
	}
	return rows
}

// seeded runs a property on the same cases every time.
func seeded(property func(*rapid.T)) {
	examples := rapid.Custom(func(t *rapid.T) error {
		property(t)
		return nil
	})
	for seed := range 150 {
		_ = examples.Example(seed)
	}
}

func TestSavedClassicalChannelsComeBackUnchanged(t *testing.T) {
	folder := t.TempDir()
	awkward := rapid.SampledFrom([]string{"H", "=1+1", "-", "+x", "'=a", "@b", `a,"b"`, "#1", "0", "0.5", "é ψ", "-1"})
	seeded(func(r *rapid.T) {
		W := must(solverlib.Classical(drawRows(r, rapid.OneOf(rapid.Just(0.0), rapid.Just(1e-40), rapid.Float64Range(0, 1)))))
		name := rapid.SampledFrom([]string{"W.npy", "W.csv", "labelled.CSV"}).Draw(r, "name")
		if name == "labelled.CSV" {
			W = must(W.WithLabels(rapid.SliceOfN(awkward, W.Letters(), W.Letters()).Draw(r, "labels")))
		}
		path := filepath.Join(folder, name)
		if err := Save(path, W); err != nil {
			t.Fatal(err)
		}
		back, _, err := Load(t.Context(), path)
		if err != nil || !slices.EqualFunc(rowsOf(back), rowsOf(W), slices.Equal) || !slices.Equal(back.Labels(), W.Labels()) {
			t.Fatalf("%v from\n%s", err, must(os.ReadFile(path)))
		}
	})
}

func TestRoundedTablesAreAccepted(t *testing.T) {
	seeded(func(r *rapid.T) {
		rows := drawRows(r, rapid.Float64Range(0, 1))
		format, digits := rapid.SampledFrom([]byte("fg")).Draw(r, "format"), rapid.IntRange(3, 15).Draw(r, "digits")
		var text strings.Builder
		for _, row := range rows {
			for _, p := range row {
				text.WriteString(strconv.FormatFloat(p, format, digits, 64) + "\t")
			}
			text.WriteString("\n")
		}
		W, _, err := loadBytes(t, []byte(text.String()))
		near := func(x, y float64) bool { return math.Abs(x-y) <= 4*math.Pow10(-digits) }
		if err != nil || !slices.EqualFunc(rowsOf(W), rows, func(a, b []float64) bool { return slices.EqualFunc(a, b, near) }) {
			t.Fatalf("%v from\n%s", err, &text)
		}
	})
}

func TestSavedStatesComeBack(t *testing.T) {
	path := filepath.Join(t.TempDir(), "W.npy")
	for _, W := range []*solverlib.Channel{
		must(solverlib.FromMatrices(t.Context(), 2, 2, slices.Concat(tilted, plus), 0)),
		must(solverlib.FromKets(2, 2, []complex128{0.6, 0.8i, 1, 0}, 0)),
	} {
		if err := Save(path, W); err != nil {
			t.Fatal(err)
		}
		if back, _, err := Load(t.Context(), path); err != nil || back.Kind() != W.Kind() || !sameEntries(matricesOf(back), matricesOf(W)) {
			t.Errorf("a %v channel came back changed: %v", W.Kind(), err)
		}
		checkRefusal(t, Save(path+".csv", W), "save this one as .npy")
		checkRefusal(t, Save(path+".mat", W), "must end in .npy or .csv")
	}
}

func writing(text string, err error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, _ = io.WriteString(w, text)
		return err
	}
}

func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	path := fileWith(t, "old")
	checkRefusal(t, WriteAtomic(path, writing(strings.Repeat("new", 1<<16), errors.New("no room"))), "cannot write .*no room")
	if got := string(must(os.ReadFile(path))); got != "old" || len(must(os.ReadDir(filepath.Dir(path)))) != 1 {
		t.Errorf("the file holds %.10q, or a temporary file is left", got)
	}
	checkRefusal(t, WriteAtomic(filepath.Dir(path), writing("", nil)), "folder")
}

func TestWriteKeepsLinksAndPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("links need privileges on Windows")
	}
	path := fileWith(t, "old")
	if err := errors.Join(os.Symlink(path, path+".link"), WriteAtomic(path+".link", writing("new", nil))); err != nil {
		t.Fatal(err)
	}
	if got, mode := string(must(os.ReadFile(path))), must(os.Stat(path)).Mode(); got != "new" || mode != 0o600 {
		t.Errorf("the target holds %q with mode %v", got, mode)
	}
}

func TestLabelsStayTextInSpreadsheets(t *testing.T) {
	var out strings.Builder
	if err := WriteCSV(&out, [][]string{{"=A1", "+", "-2+3", "@x", "\t=1", "-1.5e-3", "a,b"}}); err != nil {
		t.Fatal(err)
	}
	if want := "'=A1,'+,'-2+3,'@x,'\t=1,-1.5e-3,\"a,b\"\n"; out.String() != want {
		t.Errorf("got %q, want %q", &out, want)
	}
}

func TestResultJSON(t *testing.T) {
	r := solverlib.Result{Value: math.Inf(1), Lower: 0.1, Input: []float64{1}, History: []solverlib.Iterate{{Upper: math.Inf(1)}}}
	for _, withHistory := range []bool{false, true} {
		var got struct {
			Value, Unit string
			Lower       float64
			History     []struct{ Upper string }
		}
		if err := json.Unmarshal(ResultJSON(r, withHistory), &got); err != nil {
			t.Fatal(err)
		}
		if got.Value != "inf" || got.Unit != "nats" || got.Lower != 0.1 || (len(got.History) == 1) != withHistory {
			t.Errorf("got %+v", got)
		}
	}
}
