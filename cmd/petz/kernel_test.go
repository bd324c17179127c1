package main

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"

	"petz/kernel/cell"
	"petz/kernel/eval"
)

type unwatched struct{}

func (unwatched) Stdout() io.Writer   { return io.Discard }
func (unwatched) Stderr() io.Writer   { return io.Discard }
func (unwatched) Display(cell.Bundle) {}
func (unwatched) Progress(string)     {}
func (unwatched) ReadLine(context.Context, string) (string, error) {
	return "", cell.ErrNoInput
}

func liveHeap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

// BenchmarkCellMemory reports the heap that a session keeps for each cell that it has run.
func BenchmarkCellMemory(b *testing.B) {
	for _, kind := range []struct{ name, code string }{
		{"expression", "1 + N"},
		{"variable", "xN := N"},
		{"loop", "sum := 0.0\nfor i := range 10 {\n\tsum += math.Sqrt(float64(i + N))\n}\nfmt.Println(sum)"},
		{"function", "func f(x float64) float64 { return x*x + N }\nf(2)"},
		{"new function", "func fN(x float64) float64 { return x * x }\nfN(2)"},
		{"array", "data := make([]float64, 100000)\ndata[0] = N"}, // each replaces the last one's 800 kB
	} {
		b.Run(kind.name, func(b *testing.B) {
			session, count := eval.New(), 0
			run := func() {
				count++
				code := strings.ReplaceAll(kind.code, "N", fmt.Sprint(count))
				if _, err := session.Execute(context.Background(), cell.Request{Code: code, Count: count, Frontend: unwatched{}}); err != nil {
					b.Fatal(err)
				}
			}
			run() // loads the packages
			before := liveHeap()
			for b.Loop() {
				run()
			}
			b.ReportMetric((liveHeap()-before)/1000/float64(b.N), "kB-kept/cell")
			runtime.KeepAlive(session)
		})
	}
}
