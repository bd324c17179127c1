package herm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

func keepAll(_ int, values []float64) (int, error) { return len(values), nil }

func loadFrom(matrices [][]float64) func(int, []float64) error {
	return func(j int, packed []float64) error {
		copy(packed, matrices[j])
		return nil
	}
}

func TestDiagonaliseStructuredMatrices(t *testing.T) {
	onEachPath(t, func(t *testing.T, rng *rand.Rand) {
		for _, d := range sizes[:len(sizes)-3] {
			matrices := slices.Concat(structured(rng, d), structured(rng, d))
			spectra, err := Diagonalise(t.Context(), len(matrices), d, loadFrom(matrices), keepAll)
			if err != nil {
				t.Fatal(d, err)
			}
			for j, s := range spectra {
				expectEigenpairs(t, fmt.Sprintf("matrix %d, d = %d", j, d), s, matrices[j])
			}
		}
	})
}

func TestDiagonalMatricesAreExact(t *testing.T) {
	onEachPath(t, func(t *testing.T, rng *rand.Rand) {
		for _, d := range sizes {
			var matrices [][]float64
			for _, decades := range []float64{0, 1, 40, 300} {
				matrices = append(matrices, normals(rng, d*d), hermitian(d, func(i, j int) complex128 {
					return complex(float64(max(0, 1+j-i))*math.Pow(10, -decades*rng.Float64()), 0)
				}))
			}
			spectra, err := Diagonalise(t.Context(), len(matrices), d, loadFrom(matrices), keepAll)
			if err != nil {
				t.Fatal(d, err)
			}
			for j, got := 1, make([]float64, d*d); j < len(matrices); j += 2 {
				spectra[j].Apply(got, spectra[j].Values())
				expectClose(t, fmt.Sprintf("matrix %d, d = %d", j, d), got, matrices[j], 0)
			}
		}
	})
}

func TestNeighboursDoNotChangeASpectrum(t *testing.T) {
	onEachPath(t, func(t *testing.T, rng *rand.Rand) {
		const d = 5
		same, matrices := normals(rng, d*d), [][]float64{}
		for _, other := range structured(rng, d) {
			matrices = append(matrices, same, other, normals(rng, d*d))
		}
		spectra, err := Diagonalise(t.Context(), len(matrices), d, loadFrom(matrices), keepAll)
		if err != nil {
			t.Fatal(err)
		}
		for j, size := 3, spectrumSize(d, d); j < len(matrices); j += 3 {
			expectClose(t, fmt.Sprint("matrix ", j), spectra[j].u.data[:size], spectra[0].u.data[:size], 0)
		}
	})
}

func TestSquareRootsOfEveryRankOnAnyNumberOfThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	onEachPath(t, func(t *testing.T, rng *rand.Rand) {
		for _, d := range []int{1, 2, 4, 7, 19} {
			n := 3000 / d
			var matrices, roots [][]float64
			for j := range n {
				values, seed := make([]float64, d), rng.Uint64()
				for k := range j % (d + 1) {
					values[k] = 1 + rng.Float64()
				}
				roots = append(roots, withSpectrum(rand.New(rand.NewPCG(seed, 0)), values))
				Pow(values, values, 2)
				matrices = append(matrices, withSpectrum(rand.New(rand.NewPCG(seed, 0)), values))
			}
			rootsOn := func(threads int) []float64 {
				runtime.GOMAXPROCS(threads)
				spectra, err := Diagonalise(t.Context(), n, d, loadFrom(matrices), func(j int, _ []float64) (int, error) {
					return j % (d + 1), nil
				})
				got := slices.Repeat([]float64{math.NaN()}, n*d*d)
				if err != nil || Powers(t.Context(), got, spectra, 0.5) != nil {
					t.Fatal("no roots: ", err)
				}
				return got
			}
			alone := rootsOn(1)
			expectClose(t, "roots", alone, slices.Concat(roots...), 1e-14)
			expectClose(t, "on five threads", rootsOn(5), alone, 0)
		}
	})
}

func TestDiagonaliseReportsTheFirstError(t *testing.T) {
	failFrom := func(first, j int) error {
		if j >= first {
			return fmt.Errorf("letter %d", j)
		}
		return nil
	}
	for _, d := range []int{3, 20} {
		for _, c := range []struct {
			load, nan, keep int
			want            string
		}{{701, 702, 703, "letter 701"}, {701, 699, 698, "letter 698"}, {701, 699, 700, ErrNotFinite.Error()}} {
			_, err := Diagonalise(t.Context(), 2000, d, func(j int, packed []float64) error {
				if packed[0] = 1; j == c.nan {
					packed[0] = math.NaN()
				}
				return failFrom(c.load, j)
			}, func(j int, _ []float64) (int, error) { return 1, failFrom(c.keep, j) })
			if err == nil || err.Error() != c.want {
				t.Errorf("d = %d: got %v, want %s", d, err, c.want)
			}
		}
	}
}

func TestDiagonaliseStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := Diagonalise(ctx, 100_000, 8, func(int, []float64) error { cancel(); return nil }, keepAll)
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
}

func TestPanicInAWorkerReachesTheCaller(t *testing.T) {
	defer func() {
		if r := recover(); r != "in load" {
			t.Errorf("recovered %v", r)
		}
	}()
	_, err := Diagonalise(t.Context(), 1000, 8, func(int, []float64) error { panic("in load") }, keepAll)
	t.Errorf("returned %v", err)
}
