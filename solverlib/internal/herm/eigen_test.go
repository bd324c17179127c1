package herm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"petz/solverlib/internal/simd"
)

const epsilon = 0x1p-52

var sizes = []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 15, 16, 17, 24, 31, 32, 33, 40, 41, 65}

// onEachPath runs test on every instruction set of this machine, with the same random numbers.
func onEachPath(t *testing.T, test func(*testing.T, *rand.Rand)) {
	simd.EachPath(func(p simd.Path) {
		t.Run(p.String(), func(t *testing.T) { test(t, rand.New(rand.NewPCG(1, 2))) })
	})
}

func normals(rng *rand.Rand, n int) []float64 {
	return tabulate(n, func(int) float64 { return rng.NormFloat64() })
}

func complexNormals(rng *rand.Rand, n int) []complex128 {
	return tabulate(n, func(int) complex128 { return complex(rng.NormFloat64(), rng.NormFloat64()) })
}

func tabulate[T any](n int, f func(int) T) []T {
	x := make([]T, n)
	for i := range x {
		x[i] = f(i)
	}
	return x
}

func braket(a, b []complex128) (sum complex128) {
	for i, z := range a {
		sum += cmplx.Conj(z) * b[i]
	}
	return sum
}

// hermitian packs the matrix whose lower triangle is given.
func hermitian(d int, entry func(i, j int) complex128) []float64 {
	a, packed := make([]complex128, d*d), make([]float64, d*d)
	for i := range d {
		for j := range i + 1 {
			a[i*d+j] = entry(i, j)
			a[j*d+i] = cmplx.Conj(a[i*d+j])
		}
	}
	Pack(packed, a, d)
	return packed
}

func sumOfProjectors(kets []complex128, weights []float64, d int) []float64 {
	return hermitian(d, func(i, j int) (sum complex128) {
		for k, w := range weights {
			sum += complex(w, 0) * kets[k*d+i] * cmplx.Conj(kets[k*d+j])
		}
		return sum
	})
}

// withSpectrum returns a matrix with the given eigenvalues in a random basis.
func withSpectrum(rng *rand.Rand, values []float64) []float64 {
	d := len(values)
	kets := complexNormals(rng, d*d)
	for k := range d {
		u := kets[k*d:][:d]
		for j := range 2 * k {
			v := kets[j%k*d:][:d]
			overlap := braket(v, u)
			for i := range u {
				u[i] -= overlap * v[i]
			}
		}
		norm := cmplx.Sqrt(braket(u, u))
		for i := range u {
			u[i] /= norm
		}
	}
	return sumOfProjectors(kets, values, d)
}

func expectClose(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= tolerance) {
			t.Fatalf("%s: element %d is %g, want %g within %.2g", what, i, got[i], want[i], tolerance)
		}
	}
}

func largest(x []float64) float64 { return max(slices.Max(x), -slices.Min(x)) }

// roundOff is the error allowed to a decomposition, relative to the norm.
func roundOff(d int) float64 { return (8 + float64(d)) * epsilon }

// expectEigenpairs checks ‖A·u − λ·u‖ and ⟨u_j|u_k⟩ − δ_jk, entry by entry.
func expectEigenpairs(t *testing.T, what string, s Spectrum, packed []float64) {
	t.Helper()
	d, values := s.Dim(), s.Values()
	if !slices.IsSorted(values) {
		t.Fatalf("%s: eigenvalues are not ascending: %v", what, values)
	}
	a, u := make([]complex128, d*d), make([]complex128, d*d)
	Unpack(a, packed, d)
	for k, value := range values {
		v := u[k*d:][:d]
		s.Vector(v, k)
		for i := range d {
			residual := cmplx.Abs(cmplx.Conj(braket(v, conjugates(a[i*d:][:d]))) - complex(value, 0)*v[i])
			if !(residual <= roundOff(d)*largest(values)) {
				t.Fatalf("%s: vector %d has residual %.2g at norm %.2g", what, k, residual, largest(values))
			}
		}
		for j := range k + 1 {
			overlap := braket(u[j*d:][:d], v)
			if j == k {
				overlap--
			}
			if !(cmplx.Abs(overlap) <= roundOff(d)) {
				t.Fatalf("%s: vectors %d and %d are off orthonormal by %.2g", what, j, k, cmplx.Abs(overlap))
			}
		}
	}
}

func conjugates(x []complex128) []complex128 {
	return tabulate(len(x), func(i int) complex128 { return cmplx.Conj(x[i]) })
}

func mustFactor(t *testing.T, what string, e *Eigen, packed []float64) {
	t.Helper()
	if err := e.FactorValues(packed); err != nil {
		t.Fatalf("%s: %v", what, err)
	}
	alone := slices.Clone(e.Values)
	if err := e.Factor(packed); err != nil {
		t.Fatalf("%s: %v", what, err)
	}
	expectClose(t, what+": values alone", alone, e.Values, 0)
	expectEigenpairs(t, what, e.spectrum(), packed)
}

func TestKnownSpectra(t *testing.T) {
	spectra := []struct {
		name  string
		value func(k, d float64) float64
	}{
		{"even", func(k, d float64) float64 { return k - d/3 }},
		{"zero", func(_, _ float64) float64 { return 0 }},
		{"all equal", func(_, _ float64) float64 { return 1 }},
		{"repeated", func(k, _ float64) float64 { return math.Mod(k, 3) - 1 }},
		{"rank one", func(k, _ float64) float64 { return max(0, 1-k) }},
		{"half zero", func(k, d float64) float64 { return max(0, k-d/2) }},
		{"graded", func(k, d float64) float64 { return math.Pow(1e-30, k/d) }},
		{"clustered", func(k, _ float64) float64 { return 1 + k*1e-15 }},
		{"close pairs", func(k, _ float64) float64 { return math.Floor(k/2) + k*1e-9 }},
	}
	onEachPath(t, func(t *testing.T, rng *rand.Rand) {
		for _, d := range sizes {
			e := NewEigen(d)
			for _, s := range spectra {
				what := fmt.Sprintf("%s, d = %d", s.name, d)
				want := tabulate(d, func(k int) float64 { return s.value(float64(k), float64(d)) })
				mustFactor(t, what, e, withSpectrum(rng, want))
				slices.Sort(want)
				expectClose(t, what, e.Values, want, roundOff(d)*largest(want))
			}
		}
	})
}

// structured returns matrices that are hard for one part of the algorithm or another.
func structured(rng *rand.Rand, d int) (matrices [][]float64) {
	when := func(condition bool, z complex128) complex128 {
		if condition {
			return z
		}
		return 0
	}
	normal := func(decades float64) complex128 {
		return complexNormals(rng, 1)[0] * complex(math.Pow(10, -decades), 0)
	}
	for _, entry := range []func(i, j int) complex128{
		func(_, _ int) complex128 { return normal(0) },
		func(_, _ int) complex128 { return 1 },
		func(_, _ int) complex128 { return 1i },
		func(i, j int) complex128 { return when(i == j, normal(0)) },
		func(i, j int) complex128 { return when(i == j+1, 1) },
		func(i, j int) complex128 { return when(i+j == d-1, 1i) },
		func(i, j int) complex128 { return when(i == j || j == 0, normal(0)) },
		func(i, j int) complex128 { return when(i%3 == j%3, normal(0)) },
		func(i, j int) complex128 { return when(i == j, 1) + normal(17) },
		func(i, j int) complex128 { return when(i == j, 1) + normal(150) },
		func(i, j int) complex128 { return complex(1/float64(i+j+1), 0) },
		func(i, j int) complex128 { // Wilkinson's matrices, glued
			return when(i == j, complex(math.Abs(float64(i%21-10)), 0)) + when(i == j+1, 1e-10+when(i%21 > 0, 1))
		},
		func(i, j int) complex128 { return normal(float64(5 * (i + j))) },
		func(i, j int) complex128 { return normal(float64(5 * (2*d - 2 - i - j))) },
		func(i, j int) complex128 { return when(i == j+1, normal(200*rng.Float64()*float64(min(j, 1)))) },
		func(i, j int) complex128 { return when(i-j < 2, normal(30*rng.Float64())) },
		func(i, _ int) complex128 { return normal(320 * rng.Float64() * float64(min(i, 1))) },
		func(_, _ int) complex128 { return when(rng.IntN(d) == 0, complex(float64(rng.IntN(3)-1), 0)) },
	} {
		matrices = append(matrices, hermitian(d, entry))
	}
	return matrices
}

func TestStructuredMatrices(t *testing.T) {
	onEachPath(t, func(t *testing.T, rng *rand.Rand) {
		for _, d := range sizes {
			e := NewEigen(d)
			for range 1 + 100/(d*d) {
				for kind, packed := range structured(rng, d) {
					mustFactor(t, fmt.Sprintf("kind %d, d = %d", kind, d), e, packed)
				}
			}
		}
	})
}

func TestLargeMatrix(t *testing.T) {
	onEachPath(t, func(t *testing.T, rng *rand.Rand) {
		mustFactor(t, "d = 150", NewEigen(150), normals(rng, 150*150))
	})
}

// The eigenvalues of D·A·D, for a well-conditioned A and a steep D, have as their product the
// determinant, so an error in a small one shows there in full.
func TestGradedMatricesKeepSmallEigenvalues(t *testing.T) {
	onEachPath(t, func(t *testing.T, rng *rand.Rand) {
		for _, d := range []int{2, 3, 8, 13, 32} {
			for _, decades := range []float64{4, 20, 60} {
				for blocks := 1; blocks <= 3; blocks++ {
					a, order := make([]complex128, d*d), rng.Perm(d)
					Unpack(a, withSpectrum(rng, tabulate(d, func(int) float64 { return 1 + rng.Float64() })), d)
					scaled := func(scale func(i int) float64) []float64 {
						return hermitian(d, func(i, j int) complex128 {
							if (i-j)%blocks != 0 {
								return 0
							}
							return a[i*d+j] * complex(scale(i)*scale(j), 0)
						})
					}
					grade := func(i int) float64 { return math.Pow(10, -decades*float64(order[i])/float64(d-1)) }
					what := fmt.Sprintf("d = %d, %g decades, %d blocks", d, 2*decades, blocks)
					plain, graded := NewEigen(d), NewEigen(d)
					mustFactor(t, what, plain, scaled(func(int) float64 { return 1 }))
					mustFactor(t, what, graded, scaled(grade))
					ratio := 1.0
					for i, k := range order {
						ratio *= graded.Values[d-1-k] / (grade(i) * grade(i) * plain.Values[i])
					}
					expectClose(t, what, []float64{ratio}, []float64{1}, 1e-12)
				}
			}
		}
	})
}

func TestScaleDoesNotMatter(t *testing.T) {
	onEachPath(t, func(t *testing.T, rng *rand.Rand) {
		const d = 9
		packed := tabulate(d*d, func(int) float64 { return float64(rng.IntN(15) - 7) })
		plain, e := NewEigen(d), NewEigen(d)
		mustFactor(t, "unscaled", plain, packed)
		for _, exponent := range []int{-1074, -1030, -600, -452, -300, 300, 448, 600, 1015} {
			if err := e.Factor(tabulate(d*d, func(i int) float64 { return math.Ldexp(packed[i], exponent) })); err != nil {
				t.Fatal(exponent, err)
			}
			want := tabulate(d, func(k int) float64 { return math.Ldexp(plain.Values[k], exponent) })
			expectClose(t, fmt.Sprint("values at 2^", exponent), e.Values, want, 0)
			expectClose(t, fmt.Sprint("vectors at 2^", exponent), e.u.data, plain.u.data, 0)
		}
	})
}

func TestNonFiniteInputIsAnErrorThatLeavesTheWorkspaceUsable(t *testing.T) {
	onEachPath(t, func(t *testing.T, rng *rand.Rand) {
		const d = 5
		e := NewEigen(d)
		for at := range d * d {
			for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
				packed := normals(rng, d*d)
				mustFactor(t, "after an error", e, packed)
				packed[at] = bad
				if err := e.Factor(packed); !errors.Is(err, ErrNotFinite) {
					t.Fatalf("%g at %d: got %v", bad, at, err)
				}
			}
		}
		if err := e.FactorValues(slices.Repeat([]float64{math.MaxFloat64}, d*d)); !errors.Is(err, ErrNotFinite) {
			t.Fatalf("overflowing eigenvalue: got %v", err)
		}
	})
}

func TestIterationThatCannotConvergeStops(t *testing.T) {
	ql := newTridiagonal(3)
	ql.diag[1] = math.NaN()
	if err := ql.diagonalise(true); !errors.Is(err, ErrNoConvergence) {
		t.Fatalf("got %v", err)
	}
}

func TestLongDecompositionIsCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := NewEigen(256).WithContext(ctx).Factor(make([]float64, 256*256)); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
}

func TestStaleVectorsAreRefused(t *testing.T) {
	e := NewEigen(1)
	if err := errors.Join(e.Factor([]float64{1}), e.FactorValues([]float64{2})); err != nil {
		t.Fatal(err)
	}
	defer func() {
		if recover() == nil {
			t.Error("Apply used the vectors of an earlier matrix")
		}
	}()
	e.Apply(make([]float64, 1), e.Values)
}
