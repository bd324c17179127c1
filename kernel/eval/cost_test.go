package eval_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"petz/kernel/eval"
	"petz/kernel/eval/internal/evaltest"
)

// BenchmarkTrivialCell gives the median time of a trivial cell in a new notebook and
// in one where 1,000 cells have each declared a variable and a function. The two
// take turns, so that their ratio does not depend on the machine's load.
func BenchmarkTrivialCell(b *testing.B) {
	run := func(notebook *evaltest.Notebook, code string) float64 {
		start := time.Now()
		if outcome := notebook.Run(code); outcome.Err != nil {
			b.Fatal(outcome.Report())
		}
		return float64(time.Since(start)) / float64(time.Millisecond)
	}
	long := &evaltest.Notebook{Evaluator: eval.New()}
	for i := range 1000 {
		run(long, fmt.Sprintf("v%[1]d := %[1]d\nfunc f%[1]d() int { return v%[1]d }", i))
	}
	const trivial = "x := 1\nx + 1"
	var fresh *evaltest.Notebook
	var early, late []float64
	for b.Loop() {
		if len(early)%20 == 0 {
			fresh = &evaltest.Notebook{Evaluator: eval.New()}
			run(fresh, trivial)
		}
		early, late = append(early, run(fresh, trivial)), append(late, run(long, trivial))
	}
	slices.Sort(early)
	slices.Sort(late)
	middle := len(early) / 2
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(early[middle], "ms/early-cell")
	b.ReportMetric(late[middle], "ms/late-cell")
	b.ReportMetric(late[middle]/early[middle], "late/early")
}

// BenchmarkInterpreter gives the time of one turn of a loop.
func BenchmarkInterpreter(b *testing.B) {
	const turns = 2000
	for _, kind := range []struct{ name, body string }{
		{"arithmetic", "sum += xs[i] * float64(i)"},
		{"library call", "sum += math.Exp(xs[i])"},
		{"own call", "sum += square(xs[i])"},
		{"map", "counts[i%10]++"},
	} {
		b.Run(kind.name, func(b *testing.B) {
			notebook := &evaltest.Notebook{Evaluator: eval.New()}
			notebook.Run(fmt.Sprintf(`xs, counts := make([]float64, %d), map[int]int{}
				func square(x float64) float64 { return x * x }
				func loop() (sum float64) { for i := range xs { %s }; return }`, turns, kind.body))
			b.ResetTimer()
			if outcome := notebook.Run(fmt.Sprintf("for range %d { loop() }", b.N)); outcome.Err != nil {
				b.Fatal(outcome.Report())
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*turns), "ns/turn")
		})
	}
}
