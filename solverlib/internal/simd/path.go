// Package simd holds the vector kernels of package herm. Each has an AVX-512, an AVX2+FMA and a
// plain Go form, and the widest that the processor runs is chosen at start-up. The forms agree
// to round-off, and the plain one, next to each exported function, is the definition.
//
// The exported functions check bounds, since the assembly does not. The assembly comes from the
// module in gen; the build tag purego leaves it out.
package simd

//go:generate go run -C gen .

// A Path is a set of kernels for one instruction set.
type Path int

// The paths, slowest first.
const (
	Plain Path = iota
	AVX2
	AVX512
)

func (p Path) String() string { return [...]string{"plain", "avx2", "avx512"}[p] }

var active = widest()

// EachPath calls f once on every path that this machine can run. It is for tests: no other
// goroutine may be inside a kernel when it switches.
func EachPath(f func(Path)) {
	defer func(p Path) { active = p }(active)
	for active = Plain; active <= widest(); active++ {
		f(active)
	}
}

// need panics unless x has at least n elements.
func need(x []float64, n int) { _ = x[n:] }
