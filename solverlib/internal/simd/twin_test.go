package simd

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// arrays hands out random arrays at odd alignments, with a guard on both sides of each.
type arrays struct {
	*rand.Rand
	all [][]float64
}

func (a *arrays) take(n int) []float64 {
	x := make([]float64, n+3*Width)
	for i := range x {
		x[i] = a.Float64() - 0.5
	}
	a.all = append(a.all, x)
	return x[Width+a.IntN(Width):][:n:n]
}

// vector returns a complex vector of dimension n that is zero from entry k on.
func (a *arrays) vector(n, k int) []float64 {
	x := a.take(2 * Padded(n))
	clear(x[k:Padded(n)])
	clear(x[Padded(n)+k:])
	return x
}

// kernels calls each kernel at size n. What a kernel is free to overwrite is cleared afterwards.
var kernels = map[string]func(a *arrays, n int){
	"Dot":         func(a *arrays, n int) { a.take(1)[0] = Dot(a.take(n), a.take(n)) },
	"Combine":     func(a *arrays, n int) { Combine(a.take(n), 0.3, a.take(n), -2, a.take(n)) },
	"Exp":         func(a *arrays, n int) { Exp(a.take(n), a.take(n)) },
	"Log":         func(a *arrays, n int) { x := a.take(n); Exp(x, x); Log(x, x) },
	"Pow":         func(a *arrays, n int) { Pow(a.take(n), a.take(n), 0.7) },
	"SignedRoots": func(a *arrays, n int) { SignedRoots(a.take(n)) },
	"Mix": func(a *arrays, n int) {
		p := a.take(a.IntN(150))
		for j := range p {
			p[j] *= float64(a.IntN(2))
		}
		Mix(a.take(n), a.take(len(p)*(n+1)), n+1, p)
	},
	"Overlaps": func(a *arrays, n int) {
		rows := a.IntN(14)
		Overlaps(a.take(rows), a.take(rows*(n+1)), n+1, a.take(n))
	},
	"DotTile": func(a *arrays, n int) { DotTile((*[16]float64)(a.take(16)), a.take(4*n+3), a.take(4*n+3), n+1, n) },
	"TakeRow": func(a *arrays, k int) {
		n := k + 2 + a.IntN(9)
		a.take(1)[0] = TakeRow(a.vector(n, k+1), a.take(2*n*Padded(n)), a.vector(n, n), a.vector(n, n), n, k+1)
	},
	"Reduce": func(a *arrays, size int) {
		k, n := size+1, size+2+a.IntN(9)
		matrix, w := a.take(2*n*Padded(n)), a.vector(n, n)
		Reduce(matrix, a.vector(n, n), w, a.vector(n, k), make([]float64, len(w)), n, k, (*[4]float64)(a.take(4)))
		for j := k; j < Padded(k); j++ {
			w[j], w[Padded(n)+j] = 0, 0
			for i := range k {
				matrix[Entry(n, i, j)], matrix[Entry(n, i, j)+Width] = 0, 0
			}
		}
	},
	"Rotate": func(a *arrays, n int) {
		panels, stride := 1+n%MaxPanels, Width*(n+3)
		Rotate(a.take(panels*stride), stride, panels, a.take(2*n+2))
	},
	"Reflect": func(a *arrays, size int) {
		n := size + 1
		var v []float64
		t := make([]complex128, n+1)
		for k := range t {
			v = append(v, a.vector(n, k%n)...)
			t[k] = complex(a.Float64(), a.Float64()) / complex(float64(n), 0)
		}
		Reflect(a.take(Width*n), a.take(Width*n), v, t, n)
	},
	"Lanes": func(a *arrays, size int) {
		n := 2 + size%7
		diag, off, u, matrices := a.take(Width*n), a.take(Width*n), a.take(2*Width*n*n), a.take(2*Width*n*n)
		for l := range Width {
			m := lane{matrices[l:], n}
			for i := range n * n {
				m.set(i/n, i%n, m.at(i/n, i%n)+complex(real(m.at(i%n, i/n)), -imag(m.at(i%n, i/n))))
				m.set(i%n, i/n, complex(real(m.at(i/n, i%n)), -imag(m.at(i/n, i%n))))
			}
		}
		ReduceLanes(diag, off, u, matrices, n)
		a.all = append(a.all, slices.Concat(diag, off, u))
		if !DiagonaliseLanes(diag, off, u, n) {
			diag[0] = math.NaN()
		}
		clear(off)
		for i, x := range u {
			u[i] = math.Abs(x) // the sign of a vector depends on the number of sweeps
		}
	},
	"Product": func(a *arrays, n int) {
		wa, wb, count := 1+n%Width, 1+n/Width%Width, a.IntN(20)
		var tile Tile
		Product(&tile, a.take(2*wa*count+Width), wa, a.take(2*wb*count+Width), wb, a.take(count))
		for i := range wa {
			a.all = append(a.all, tile.Re[i][:wb], tile.Im[i][:wb])
		}
	},
}

func TestEveryPathAgreesWithPlainGo(t *testing.T) {
	for name, kernel := range kernels {
		for n := range 135 {
			var plain []float64
			EachPath(func(p Path) {
				a := &arrays{Rand: rand.New(rand.NewPCG(uint64(n), 0))}
				kernel(a, n)
				got := slices.Concat(a.all...)
				if p == Plain {
					plain = got
				}
				for i, want := range plain {
					if !(math.Abs(got[i]-want) <= 1e-13) {
						t.Fatalf("%s on %v at size %d: element %d is %v, want %v", name, p, n, i, got[i], want)
					}
				}
			})
		}
	}
}

func TestPassesOnKnownRows(t *testing.T) {
	EachPath(func(p Path) {
		nan := math.NaN()
		mixed, overlaps := []float64{nan, nan}, make([]float64, 5)
		Mix(mixed, []float64{1, 2, nan, nan, 3, 4}, 2, []float64{10, 0, 1})
		Overlaps(overlaps, []float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 0}, 2, []float64{10, 1})
		if !slices.Equal(mixed, []float64{13, 24}) || !slices.Equal(overlaps, []float64{12, 34, 56, 78, 90}) {
			t.Errorf("%v: mixed %v, overlaps %v", p, mixed, overlaps)
		}
	})
}

func TestShortArraysPanicOnEveryPath(t *testing.T) {
	long, short := make([]float64, 64), make([]float64, 63, 64)
	EachPath(func(p Path) {
		for name, call := range map[string]func(){
			"Dot":      func() { Dot(long, short) },
			"Combine":  func() { Combine(long, 1, long, 1, short) },
			"Exp":      func() { Exp(short, long) },
			"Mix":      func() { Mix(long[:8], short, 8, long[:8]) },
			"Overlaps": func() { Overlaps(long[:8], short, 8, long[:8]) },
			"Rotate":   func() { Rotate(short, 0, 1, long[:14]) },
			"TakeRow":  func() { TakeRow(long, short, long, long, 4, 1) },
			"Product":  func() { Product(new(Tile), long, 4, short, 4, long[:7]) },
		} {
			func() {
				defer func() {
					if recover() == nil {
						t.Errorf("%s on %v took a short array", name, p)
					}
				}()
				call()
			}()
		}
	})
}
