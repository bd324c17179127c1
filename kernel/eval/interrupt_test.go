package eval_test

import (
	"context"
	"errors"
	"io"
	"runtime"
	"strings"
	"testing"
	"time"

	"petz/kernel/cell"
	"petz/kernel/eval"
	"petz/kernel/eval/internal/evaltest"
)

// A tripwire is a frontend that interrupts its cell soon after the cell first prints.
type tripwire struct{ interrupt context.CancelFunc }

func (w tripwire) Write(p []byte) (int, error) {
	time.AfterFunc(5*time.Millisecond, w.interrupt)
	return len(p), nil
}

func (w tripwire) Stdout() io.Writer { return w }
func (tripwire) Stderr() io.Writer   { return io.Discard }
func (tripwire) Display(cell.Bundle) {}
func (tripwire) Progress(string)     {}

func (tripwire) ReadLine(ctx context.Context, _ string) (string, error) {
	<-ctx.Done()
	return "", ctx.Err()
}

func interrupted(t *testing.T, session *eval.Session, code string) (sentence string) {
	t.Helper()
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	_, err := session.Execute(ctx, cell.Request{Code: "fmt.Println()\n" + code, Count: 2, Frontend: tripwire{interrupt}})
	report, ok := errors.AsType[*cell.Error](err)
	if !ok || report.Name != "Interrupted" {
		t.Fatalf("%s\nended with %v", code, err)
	}
	return report.Value
}

func expect(t *testing.T, notebook *evaltest.Notebook, code, stdout string) {
	t.Helper()
	if outcome := notebook.Run(code); outcome.Err != nil || outcome.Stdout != stdout {
		t.Fatalf("%s\nprinted %q, want %q\n%s", code, outcome.Stdout, stdout, outcome.Report())
	}
}

// expectGoroutines waits for their number to fall to want.
func expectGoroutines(t *testing.T, want int) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); runtime.NumGoroutine() > want; time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			stacks := make([]byte, 1<<16)
			t.Fatalf("%d goroutines, want %d:\n%s", runtime.NumGoroutine(), want, stacks[:runtime.Stack(stacks, true)])
		}
	}
}

func TestInterruptStopsAnythingAndLeavesNothing(t *testing.T) {
	const setUp = `import ("context"; "io"; "iter"; "os"; "slices"; "sort"; "sync"; "time")
		import ("gonum.org/v1/gonum/optimize"; "petz/solverlib")
		type Stuck struct{ optimize.NeverTerminate }
		func (Stuck) Converged(*optimize.Location) optimize.Status { for {} }
		kept := 21
		plus := func(n int) int { return n + kept }
		func spin() { for {} }
		func tree(n int) int { if n == 0 { return 1 }; return tree(n-1) + tree(n-1) }
		type Slow struct{}
		func (Slow) String() string { for {} }
		var guard sync.Mutex`
	for name, code := range map[string]string{
		"loop":                 "for {}",
		"goto":                 "again: goto again",
		"recursion":            "tree(100)",
		"iterator":             "for range iter.Seq[int](func(yield func(int) bool) { for yield(0) {} }) {}",
		"pulled iterator":      "next, _ := iter.Pull(func(func(int) bool) { spin() }); next()",
		"sleep":                "time.Sleep(time.Hour)",
		"timer":                "<-time.After(time.Hour)",
		"receive":              "<-make(chan int)",
		"send":                 "make(chan int) <- 1",
		"nil channel":          "var none chan int; for range none {}",
		"select":               "select {}",
		"mutex":                "var mu sync.Mutex; mu.Lock(); mu.Lock()",
		"locker":               "var l sync.Locker = new(sync.Mutex); l.Lock(); l.Lock()",
		"embedded mutex":       "var s struct{ sync.RWMutex }; s.Lock(); lock := s.RLock; lock()",
		"wait group":           "var wg sync.WaitGroup; wg.Add(1); wg.Wait()",
		"workers":              "var wg sync.WaitGroup; for range 4 { wg.Go(spin) }; wg.Wait()",
		"condition":            "c := sync.NewCond(&guard); guard.Lock(); for { c.Wait() }",
		"deferred unlock":      "guard.Lock(); defer guard.Unlock(); spin()",
		"deferred loop":        "defer spin(); defer spin(); spin()",
		"recover":              "for { func() { defer func() { recover() }(); spin() }() }",
		"callback":             "sort.Slice([]int{2, 1}, func(i, j int) bool { for {} })",
		"generic callback":     "slices.SortFunc([]int{2, 1}, func(a, b int) int { for {} })",
		"method under fmt":     "_ = fmt.Sprint(Slow{})",
		"callback on workers":  `Curve("c", Linspace(0, 1, 9), func(x float64) float64 { for {} })`,
		"input":                "var word string; fmt.Scan(&word)",
		"all input":            "io.ReadAll(os.Stdin)",
		"solver":               "Capacity(RandomChannel(64, 16, 1), 0.6, BlahutArimoto(), Iterations(1e7))",
		"solver's own context": "w, _ := solverlib.RandomChannel(context.TODO(), 64, 16, 1); solverlib.Capacity(context.Background(), w, 0.6, solverlib.BlahutArimoto(), solverlib.Iterations(1e7))",
		"objective":            "optimize.Minimize(optimize.Problem{Func: func([]float64) float64 { for {} }}, []float64{0}, nil, nil)",
		"objective on workers": "optimize.Minimize(optimize.Problem{Func: func([]float64) float64 { for {} }}, []float64{0}, &optimize.Settings{Concurrent: 4}, &optimize.CmaEsChol{})",
		"converger":            "optimize.Minimize(optimize.Problem{Func: slices.Max[[]float64]}, []float64{0}, &optimize.Settings{Converger: Stuck{}}, nil)",
		"recovered solver":     "for { func() { defer func() { recover() }(); Capacity(RandomChannel(64, 16, 1), 0.6, FGM(1e-9), Iterations(1e7)) }() }",
	} {
		t.Run(name, func(t *testing.T) {
			session := eval.New()
			notebook := &evaltest.Notebook{Evaluator: session}
			expect(t, notebook, setUp+"\n_ = Capacity(RandomChannel(64, 16, 1), 0.6)", "")
			before := runtime.NumGoroutine()
			interrupted(t, session, code+"\nkept++")
			expectGoroutines(t, before)
			expect(t, notebook, "fmt.Println(kept, plus(1), tree(2), guard.TryLock())", "21 22 4 true\n")
		})
	}
}

func TestInterruptTellsWhereAndKeepsWhatWasDone(t *testing.T) {
	session := eval.New()
	sentence := interrupted(t, session, "done := 7\nfor done > 0 {\n}\nnever := 1")
	if !strings.Contains(sentence, "cell 2, line 3") {
		t.Errorf("the interrupt is reported as %q", sentence)
	}
	notebook := &evaltest.Notebook{Evaluator: session}
	expect(t, notebook, "fmt.Println(done)", "7\n")
	if outcome := notebook.Run("never"); !strings.Contains(outcome.Report(), "undefined: never") {
		t.Errorf("a declaration that never ran gave %+v", outcome)
	}
}

func TestInterruptSparesEarlierGoroutines(t *testing.T) {
	session := eval.New()
	notebook := &evaltest.Notebook{Evaluator: session}
	before := runtime.NumGoroutine()
	expect(t, notebook, "jobs := make(chan int)\ngo func() { for n := range jobs { jobs <- n * n } }()", "")
	interrupted(t, session, "for {}")
	expect(t, notebook, "jobs <- 3\nfmt.Println(<-jobs)", "9\n")
	notebook.Run("%reset")
	expectGoroutines(t, before)
}

func TestAbandonedCellDoesNotRunOn(t *testing.T) {
	session := eval.New()
	notebook := &evaltest.Notebook{Evaluator: session}
	expect(t, notebook, "import \"io\"\nr, w := io.Pipe()\nn := -1", "")
	before := runtime.NumGoroutine()
	interrupted(t, session, "n, _ = r.Read(make([]byte, 1))")
	expect(t, notebook, "w.Close()", "")
	expectGoroutines(t, before)
	expect(t, notebook, "fmt.Println(n)", "-1\n")
}

func TestFailedMinimizeLeavesNothing(t *testing.T) {
	notebook := &evaltest.Notebook{Evaluator: eval.New()}
	expect(t, notebook, `import "gonum.org/v1/gonum/optimize"
		func square(x []float64) float64 { return x[0] * x[0] }
		type Recorder struct{}
		func (Recorder) Init() error { return nil }
		func (Recorder) Record(_ *optimize.Location, op optimize.Operation, _ *optimize.Stats) error {
			if op == optimize.MajorIteration { panic("mistake") }
			return nil
		}`, "")
	before := runtime.NumGoroutine()
	for _, arguments := range []string{
		`{Func: func([]float64) float64 { panic("mistake") }}, []float64{1}, nil, nil`,
		`{Func: square, Grad: func(_, _ []float64) { panic("mistake") }}, []float64{1}, nil, nil`,
		`{Func: square}, []float64{1}, &optimize.Settings{Recorder: Recorder{}}, nil`,
		`{Func: square}, []float64{1}, nil, &optimize.NelderMead{InitialVertices: [][]float64{{1}}}`,
	} {
		if outcome := notebook.Run("optimize.Minimize(optimize.Problem" + arguments + ")"); !strings.HasPrefix(outcome.Report(), "Panic") {
			t.Errorf("%s gave %+v", arguments, outcome)
		}
		expectGoroutines(t, before)
	}
}

func TestInterruptedCurveIsWordedAsAnInterrupt(t *testing.T) {
	sentence := interrupted(t, eval.New(), "CapacityCurve(RandomChannel(64, 16, 1), Linspace(0.5, 0.9, 1e5))")
	if strings.Contains(sentence, context.Canceled.Error()) {
		t.Errorf("the interrupt is reported as %q", sentence)
	}
}
