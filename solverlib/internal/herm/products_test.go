package herm

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"petz/solverlib/internal/simd"
)

func TestPackingKeepsMatrixAndTraceProduct(t *testing.T) {
	onEachPath(t, func(t *testing.T, rng *rand.Rand) {
		for _, d := range sizes {
			p, q, again := normals(rng, d*d), normals(rng, d*d), make([]float64, d*d)
			a, b := make([]complex128, d*d), make([]complex128, d*d)
			Unpack(a, p, d)
			Unpack(b, q, d)
			if defect := Pack(again, a, d); defect != 0 {
				t.Fatalf("d = %d: a Hermitian matrix has defect %g", d, defect)
			}
			expectClose(t, "round trip", again, p, 8*epsilon)
			identity := hermitian(d, func(i, j int) complex128 { return complex(float64(max(0, 1+j-i)), 0) })
			expectClose(t, "traces", []float64{Dot(p, q), Trace(p, d)}, []float64{real(braket(a, b)), Dot(p, identity)}, 1e-12)
		}
	})
}

func TestPackReportsADefectAnywhere(t *testing.T) {
	onEachPath(t, func(t *testing.T, _ *rand.Rand) {
		for _, d := range []int{1, 3, 4, 9, 13} {
			a, packed := make([]complex128, d*d), make([]float64, d*d)
			for at := range a {
				for _, bad := range []complex128{cmplx.NaN(), complex(math.Inf(-1), 0), complex(0, math.Inf(1)), complex(0, math.NaN())} {
					if a[at] = bad; Pack(packed, a, d) <= math.MaxFloat64 {
						t.Fatalf("d = %d: %v at %d went unnoticed", d, bad, at)
					}
				}
				a[at] = -0.5 - 0.25i // on the diagonal only the imaginary part is a defect, twice over
				if got := Pack(packed, a, d); got != 0.5 {
					t.Fatalf("d = %d: defect at %d is %g, want 0.5", d, at, got)
				}
				a[at] = 0
			}
		}
	})
}

func eigenvectors(e *Eigen) []complex128 {
	u := make([]complex128, e.d*e.d)
	for k := range e.d {
		e.Vector(u[k*e.d:], k)
	}
	return u
}

func TestFunctionsAndRotations(t *testing.T) {
	onEachPath(t, func(t *testing.T, rng *rand.Rand) {
		for _, d := range sizes {
			e, got := NewEigen(d), make([]float64, d*d)
			for range 2 {
				mustFactor(t, fmt.Sprint("d = ", d), e, normals(rng, d*d))
				u, f := eigenvectors(e), normals(rng, d)
				for _, rank := range []int{d, d / 2, 0} {
					clear(f[:d-rank])
					want := sumOfProjectors(u, f, d)
					e.Apply(got, f)
					expectClose(t, "Apply", got, want, 1e-14)
					e.Spectrum(rank).Apply(got, f[d-rank:])
					expectClose(t, "Apply of a copy", got, want, 1e-14)
					NewSpectrum(e.Values[d-rank:], u[(d-rank)*d:], d).Apply(got, f[d-rank:])
					expectClose(t, "Apply of given vectors", got, want, 1e-14)
				}

				kets, weights, rotated := complexNormals(rng, 2*d), []float64{1, -2}, make([]complex128, 2*d)
				for i := range rotated {
					rotated[i] = braket(u[i%d*d:][:d], kets[i/d*d:])
				}
				p := sumOfProjectors(kets, weights, d)
				e.Rotate(p, p)
				expectClose(t, "Rotate", p, sumOfProjectors(rotated, weights, d), 1e-12)
			}
		}
	})
}

func TestKets(t *testing.T) {
	onEachPath(t, func(t *testing.T, rng *rand.Rand) {
		for _, shape := range [][2]int{{1, 1}, {3, 2}, {2, 9}, {8, 8}, {21, 13}, {300, 5}} {
			n, d := shape[0], shape[1]
			amplitudes, p, f, e := complexNormals(rng, n*d), normals(rng, n), normals(rng, d), NewEigen(d)
			kets, got := NewKets(amplitudes, d), make([]float64, max(n, d*d))
			want := sumOfProjectors(amplitudes, p, d)
			kets.Mix(got, p)
			expectClose(t, "Mix", got, want, 1e-12)
			Outer(got, amplitudes, p, d)
			expectClose(t, "Outer", got, want, 1e-12)

			mustFactor(t, "mixture", e, want)
			e.Apply(want, f)
			kets.Overlaps(got, e, f)
			expectClose(t, "Overlaps", got, tabulate(n, func(j int) float64 {
				return Dot(want, sumOfProjectors(amplitudes[j*d:], []float64{1}, d))
			}), 1e-12)
		}
	})
}

func TestInner(t *testing.T) {
	onEachPath(t, func(t *testing.T, rng *rand.Rand) {
		for _, shape := range [][3]int{{0, 2, 3}, {1, 1, 1}, {3, 17, 5}, {9, 8, 128}, {10, 3, 300}} {
			m, n, d := shape[0], shape[1], shape[2]
			a, b, got := complexNormals(rng, m*d), complexNormals(rng, n*d), complexNormals(rng, m*n)
			Inner(got, a, b, d)
			for i, z := range got {
				if want := braket(a[i/n*d:][:d], b[i%n*d:]); !(cmplx.Abs(z-want) <= 1e-12) {
					t.Fatalf("shape %v: element %d is %v, want %v", shape, i, z, want)
				}
			}
		}
	})
}

func TestGramAndCholesky(t *testing.T) {
	onEachPath(t, func(t *testing.T, rng *rand.Rand) {
		for _, n := range slices.Concat(sizes, []int{103}) {
			m := 10*n + 3
			rows, gram, x, b := normals(rng, n*m), make([]float64, n*n), normals(rng, n), make([]float64, n)
			Gram(gram, rows, n, m)
			expectClose(t, "Gram", gram, tabulate(n*n, func(i int) float64 { return Dot(rows[i/n*m:][:m], rows[i%n*m:]) }), 1e-11)

			Overlaps(b, gram, x)
			factor := slices.Clone(gram)
			if !Cholesky(factor, n) {
				t.Fatalf("n = %d: a definite matrix was refused", n)
			}
			CholeskySolve(factor, b)
			expectClose(t, "solution", b, x, 1e-13)

			for _, bad := range []float64{0, math.NaN(), math.Inf(1)} {
				copy(factor, gram)
				if factor[rng.IntN(n)*(n+1)] = bad; Cholesky(factor, n) {
					t.Fatalf("n = %d: a diagonal entry of %g was accepted", n, bad)
				}
			}
		}
	})
}

func TestLongPassesOnAnyNumberOfThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	rows := normals(rand.New(rand.NewPCG(3, 4)), 700_000)
	onEachPath(t, func(t *testing.T, rng *rand.Rand) {
		for _, m := range []int{3, 1031, 4099, 230_001} {
			n := len(rows) / m
			p, x, want := normals(rng, n), normals(rng, m), make([]float64, m+n)
			p[1] = 0
			simd.Mix(want[:m], rows, m, p)
			simd.Overlaps(want[m:], rows, m, x)
			for _, threads := range []int{1, 2, 7} {
				runtime.GOMAXPROCS(threads)
				got := slices.Repeat([]float64{math.NaN()}, m+n)
				Mix(got[:m], rows, p)
				Overlaps(got[m:], rows, x)
				expectClose(t, fmt.Sprintf("%d columns on %d threads", m, threads), got, want, 0)
			}
		}
	})
}

func TestInnerLoopsDoNotAllocate(t *testing.T) {
	onEachPath(t, func(t *testing.T, rng *rand.Rand) {
		const n, d = 10, 20
		e, kets := NewEigen(d), NewKets(complexNormals(rng, n*d), d)
		rows, p, packed, gram := normals(rng, n*d*d), normals(rng, n), make([]float64, d*d), make([]float64, n*n)
		allocations := testing.AllocsPerRun(3, func() {
			Mix(packed, rows, p)
			if err := errors.Join(e.FactorValues(packed), e.Factor(packed)); err != nil {
				t.Fatal(err)
			}
			Pow(e.Values, e.Values, 0.3)
			e.Apply(packed, e.Values)
			e.Rotate(packed, packed)
			Overlaps(p, rows, packed)
			kets.Mix(packed, p)
			kets.Overlaps(p, e, e.Values)
			Gram(gram, rows, n, d*d)
			Cholesky(gram, n)
			CholeskySolve(gram, p)
		})
		if allocations != 0 {
			t.Errorf("%g allocations", allocations)
		}
	})
}
