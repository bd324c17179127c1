package herm

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"petz/solverlib/internal/simd"
)

// measure also reports the best of the runs, which other work on the machine disturbs least.
func measure(b *testing.B, name string, f func() error) {
	simd.EachPath(func(p simd.Path) {
		b.Run(name+"/"+p.String(), func(b *testing.B) {
			best := time.Duration(math.MaxInt64)
			for b.Loop() {
				start := time.Now()
				if err := f(); err != nil {
					b.Fatal(err)
				}
				best = min(best, time.Since(start))
			}
			b.ReportMetric(float64(best), "best-ns")
		})
	})
}

func timed(b *testing.B, name string, f func()) { measure(b, name, func() error { f(); return nil }) }

func randomStates(n, d int) [][]float64 {
	rng := rand.New(rand.NewPCG(1, 2))
	return tabulate(n, func(int) []float64 {
		packed := make([]float64, d*d)
		Outer(packed, complexNormals(rng, d*d), ones(d), d)
		return packed
	})
}

func BenchmarkEigen(b *testing.B) {
	for _, d := range []int{4, 32, 100, 256} {
		states, e, dst, j := randomStates(1+1024/d, d), NewEigen(d), Floats(d*d), 0
		next := func() []float64 { j++; return states[j%len(states)] }
		measure(b, fmt.Sprint("values/d=", d), func() error { return e.FactorValues(next()) })
		measure(b, fmt.Sprint("factor/d=", d), func() error { return e.Factor(next()) })
		if err := e.Factor(next()); err != nil {
			b.Fatal(err)
		}
		timed(b, fmt.Sprint("apply/d=", d), func() { e.Apply(dst, e.Values) })
		timed(b, fmt.Sprint("rotate/d=", d), func() { e.Rotate(dst, next()) })
	}
}

func BenchmarkStates(b *testing.B) {
	for _, shape := range [][2]int{{4096, 2}, {4096, 4}, {1024, 8}, {512, 12}, {256, 16}, {256, 17}, {128, 32}, {16, 100}} {
		n, d := shape[0], shape[1]
		load, dst := loadFrom(randomStates(n, d)), Floats(n*d*d)
		spectra, err := Diagonalise(b.Context(), n, d, load, keepAll)
		if err != nil {
			b.Fatal(err)
		}
		a := make([]complex128, d*d)
		timed(b, fmt.Sprintf("pack/%dx%d", n, d), func() {
			for j := range n {
				Pack(dst[j*d*d:], a, d)
			}
		})
		measure(b, fmt.Sprintf("diagonalise/%dx%d", n, d), func() error {
			_, err := Diagonalise(b.Context(), n, d, load, keepAll)
			return err
		})
		measure(b, fmt.Sprintf("powers/%dx%d", n, d), func() error { return Powers(b.Context(), dst, spectra, 0.6) })
	}
}

func BenchmarkRows(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, shape := range [][2]int{{4096, 16}, {128, 1024}, {1280, 1024}} {
		n, m := shape[0], shape[1]
		rows, p, x, g := Floats(n*m), normals(rng, n), Floats(m), Floats(n)
		copy(rows, normals(rng, n*m))
		timed(b, fmt.Sprintf("both passes/%dx%d", n, m), func() { Mix(x, rows, p); Overlaps(g, rows, x) })
	}
	const n = 512
	rows, gram, factor := normals(rng, 2*n*n), Floats(n*n), Floats(n*n)
	Gram(gram, rows, n, 2*n)
	timed(b, "gram/512x1024", func() { Gram(gram, rows, n, 2*n) })
	timed(b, "cholesky/512", func() { copy(factor, gram); Cholesky(factor, n) })
	x, y := tabulate(n, func(int) float64 { return rng.Float64() }), Floats(n)
	timed(b, "exp/512", func() { Exp(y, x) })
	timed(b, "log/512", func() { Log(y, x) })
	timed(b, "pow/512", func() { Pow(y, x, 0.6) })
}
