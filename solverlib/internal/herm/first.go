package herm

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"sort"
)

// Errors of the eigensolver.
var (
	ErrNotFinite     = errors.New("the matrix has an entry that is not finite")
	ErrNoConvergence = errors.New("the eigenvalue iteration did not converge")
)

// Eigen is a reusable workspace for A = U·diag(Values)·U*. It is not safe for concurrent use.
type Eigen struct {
	// Values holds the eigenvalues in ascending order.
	Values  []float64
	d       int
	a, u, v []complex128
	off     []float64
}

// NewEigen returns a workspace for d×d matrices.
func NewEigen(d int) *Eigen {
	return &Eigen{d: d, Values: make([]float64, d), off: make([]float64, d),
		a: make([]complex128, d*d), u: make([]complex128, d*d), v: make([]complex128, 2*d)}
}

// FactorValues computes only Values.
func (e *Eigen) FactorValues(packed []float64) error { return e.Factor(packed) }

// Factor computes Values and U.
func (e *Eigen) Factor(packed []float64) error {
	d, a, u, w, off := e.d, e.a, e.u, e.Values, e.off
	for _, x := range packed[:d*d] {
		if x-x != 0 {
			return ErrNotFinite
		}
	}
	Unpack(a, packed, d)
	clear(u)
	for i := range d {
		u[i*d+i] = 1
	}
	v, p := e.v[:d], e.v[d:]
	for k := range d {
		w[k], off[k] = real(a[k*d+k]), 0
		norm := 0.0
		for i := k + 1; i < d; i++ {
			norm = math.Hypot(norm, cmplx.Abs(a[i*d+k]))
		}
		if norm == 0 {
			continue
		}
		alpha := a[(k+1)*d+k]
		off[k] = -math.Copysign(norm, real(alpha))
		beta := complex(off[k], 0)
		tau := (beta - alpha) / beta
		v[k+1] = 1
		for i := k + 2; i < d; i++ {
			v[i] = a[i*d+k] / (alpha - beta)
		}
		var pv complex128
		for i := k + 1; i < d; i++ {
			p[i] = 0
			for j := k + 1; j < d; j++ {
				p[i] += a[i*d+j] * v[j]
			}
			p[i] *= tau
			pv += cmplx.Conj(p[i]) * v[i]
		}
		for i := k + 1; i < d; i++ {
			p[i] -= tau * pv / 2 * v[i]
		}
		for i := k + 1; i < d; i++ {
			for j := k + 1; j < d; j++ {
				a[i*d+j] -= v[i]*cmplx.Conj(p[j]) + p[i]*cmplx.Conj(v[j])
			}
		}
		for r := range d {
			var s complex128
			for i := k + 1; i < d; i++ {
				s += u[i*d+r] * v[i]
			}
			for i := k + 1; i < d; i++ {
				u[i*d+r] -= tau * s * cmplx.Conj(v[i])
			}
		}
	}
	for l := range d {
		for sweep := 0; ; sweep++ {
			m := l
			for m < d-1 && math.Abs(off[m]) > 0x1p-53*(math.Abs(w[m])+math.Abs(w[m+1])) {
				m++
			}
			if m == l {
				break
			}
			if sweep > 300 {
				return ErrNoConvergence
			}
			g := (w[l+1] - w[l]) / (2 * off[l])
			g = w[m] - w[l] + off[l]/(g+math.Copysign(math.Hypot(g, 1), g))
			s, c, t := 1.0, 1.0, 0.0
			for i := m - 1; i >= l; i-- {
				f, b := s*off[i], c*off[i]
				r := math.Hypot(f, g)
				off[i+1], s, c = r, f/r, g/r
				if r == 0 {
					s, c = 0, 1
				}
				g = w[i+1] - t
				r = (w[i]-g)*s + 2*c*b
				t = s * r
				w[i+1], g = g+t, c*r-b
				for k := range d {
					x, y := u[i*d+k], u[(i+1)*d+k]
					u[i*d+k], u[(i+1)*d+k] = complex(c, 0)*x-complex(s, 0)*y, complex(s, 0)*x+complex(c, 0)*y
				}
			}
			w[l] -= t
			off[l], off[m] = g, 0
		}
	}
	for i := range d {
		for j := i + 1; j < d; j++ {
			if w[j] < w[i] {
				w[i], w[j] = w[j], w[i]
				for k := range d {
					u[i*d+k], u[j*d+k] = u[j*d+k], u[i*d+k]
				}
			}
		}
	}
	return nil
}

// Apply writes the packed U·diag(f)·U* to dst.
func (e *Eigen) Apply(dst, f []float64) { Spectrum{e.d, e.Values, e.u}.Apply(dst, f) }

// Vector writes the eigenvector of Values[k] to dst.
func (e *Eigen) Vector(dst []complex128, k int) { copy(dst, e.u[k*e.d:(k+1)*e.d]) }

// Rotate writes the packed U*·P·U to dst.
func (e *Eigen) Rotate(dst, packed []float64) {
	d := e.d
	p, t := make([]complex128, d*d), make([]complex128, d*d)
	Unpack(p, packed, d)
	for k := range d {
		for i := range d {
			for j := range d {
				t[k*d+i] += p[i*d+j] * e.u[k*d+j]
			}
		}
	}
	Inner(p, e.u, t, d)
	Pack(dst, p, d)
}

// Spectrum returns a copy of the rank largest eigenvalues and their vectors.
func (e *Eigen) Spectrum(rank int) Spectrum {
	k := e.d - rank
	return Spectrum{e.d, append([]float64{}, e.Values[k:]...), append([]complex128{}, e.u[k*e.d:]...)}
}

// Spectrum is a stored decomposition Σ_k Values()[k]·u_k·u_k*, safe for concurrent reading.
type Spectrum struct {
	d      int
	values []float64
	u      []complex128
}

// Dim returns the dimension of the matrix.
func (s Spectrum) Dim() int { return s.d }

// Values returns the kept eigenvalues, ascending. It is not a copy.
func (s Spectrum) Values() []float64 { return s.values }

// Vector writes the eigenvector of Values()[k] to dst.
func (s Spectrum) Vector(dst []complex128, k int) { copy(dst, s.u[k*s.d:(k+1)*s.d]) }

// Apply writes the packed Σ_k f[k]·u_k·u_k* to dst.
func (s Spectrum) Apply(dst, f []float64) { Outer(dst, s.u, f[:len(s.values)], s.d) }

// Diagonalise decomposes n matrices of dimension d on all cores.
func Diagonalise(ctx context.Context, n, d int, load func(j int, packed []float64) error,
	keep func(j int, values []float64) (rank int, err error)) ([]Spectrum, error) {
	e, packed, out := NewEigen(d), make([]float64, d*d), make([]Spectrum, n)
	for j := range n {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := load(j, packed); err != nil {
			return nil, err
		}
		if err := e.Factor(packed); err != nil {
			return nil, err
		}
		rank, err := keep(j, e.Values)
		if err != nil {
			return nil, err
		}
		if !sort.Float64sAreSorted(e.Values[d-rank:]) {
			return nil, ErrNotFinite
		}
		out[j] = e.Spectrum(rank)
	}
	return out, nil
}

// Functions writes the packed f(W_j) of each spectrum to row j of dst, on all cores.
func Functions(ctx context.Context, dst []float64, spectra []Spectrum, f func(j int, dst, values []float64)) error {
	for j, s := range spectra {
		if err := ctx.Err(); err != nil {
			return err
		}
		w := make([]float64, len(s.values))
		f(j, w, s.values)
		s.Apply(dst[j*s.d*s.d:], w)
	}
	return nil
}

// Powers writes the packed W_j^alpha of each spectrum to row j of dst, on all cores.
func Powers(ctx context.Context, dst []float64, spectra []Spectrum, alpha float64) error {
	return Functions(ctx, dst, spectra, func(_ int, dst, values []float64) { Pow(dst, values, alpha) })
}

// Floats returns n zeros, in memory that is quick to touch for the first time.
func Floats(n int) []float64 { return make([]float64, n) }

// Outer writes the packed Σ_j weights[j]·ψ_j·ψ_j* to dst, where ψ_j is kets[j*d:(j+1)*d].
func Outer(dst []float64, kets []complex128, weights []float64, d int) {
	clear(dst[:d*d])
	for k, w := range weights {
		u := kets[k*d : (k+1)*d]
		for i, x := range u {
			dst[i*d+i] += w * (real(x)*real(x) + imag(x)*imag(x))
			for j, y := range u[:i] {
				z := y * cmplx.Conj(x)
				dst[i*d+j] += math.Sqrt2 * w * real(z)
				dst[j*d+i] += math.Sqrt2 * w * imag(z)
			}
		}
	}
}

// Inner sets dst[i*n+j] = ⟨a_i|b_j⟩ for the kets of dimension d in a and the n in b.
func Inner(dst, a, b []complex128, d int) {
	n := len(b) / d
	for i := range len(a) / d {
		for j := range n {
			var s complex128
			for k := range d {
				s += cmplx.Conj(a[i*d+k]) * b[j*d+k]
			}
			dst[i*n+j] = s
		}
	}
}

// Kets holds n vectors ψ_j of dimension d for repeated products. It is safe for concurrent use.
type Kets struct {
	d    int
	kets []complex128
}

// NewKets copies the kets, which lie one after another.
func NewKets(kets []complex128, d int) *Kets { return &Kets{d, append([]complex128{}, kets...)} }

// Mix writes the packed Σ_j p[j]·ψ_j·ψ_j* to dst.
func (k *Kets) Mix(dst, p []float64) { Outer(dst, k.kets, p, k.d) }

// Overlaps sets dst[j] = Σ_k f[k]·|⟨u_k|ψ_j⟩|² for the eigenvectors u_k of e.
func (k *Kets) Overlaps(dst []float64, e *Eigen, f []float64) {
	c := make([]complex128, k.d)
	for j := range len(k.kets) / k.d {
		Inner(c, e.u, k.kets[j*k.d:(j+1)*k.d], k.d)
		dst[j] = 0
		for i, z := range c {
			dst[j] += f[i] * (real(z)*real(z) + imag(z)*imag(z))
		}
	}
}

// Mix sets dst = Σ_j p[j]·row_j, where rows is len(p)×len(dst).
func Mix(dst, rows, p []float64) {
	clear(dst)
	for j, w := range p {
		if w != 0 {
			Axpy(dst, w, rows[j*len(dst):])
		}
	}
}

// Overlaps sets dst[j] = row_j·x, where rows is len(dst)×len(x).
func Overlaps(dst, rows, x []float64) {
	for j := range dst {
		dst[j] = Dot(x, rows[j*len(x):])
	}
}

// Dot returns Σ x[i]·y[i] over the indices of x.
func Dot(x, y []float64) float64 {
	sum := 0.0
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

// Axpy adds a·x to dst.
func Axpy(dst []float64, a float64, x []float64) {
	for i := range dst {
		dst[i] += a * x[i]
	}
}

// Combine sets dst = a·x + b·y.
func Combine(dst []float64, a float64, x []float64, b float64, y []float64) {
	for i := range dst {
		dst[i] = a*x[i] + b*y[i]
	}
}

// Exp sets dst[i] = exp x[i].
func Exp(dst, x []float64) {
	for i, v := range x {
		dst[i] = math.Exp(v)
	}
}

// Log sets dst[i] = log x[i].
func Log(dst, x []float64) {
	for i, v := range x {
		dst[i] = math.Log(v)
	}
}

// Pow sets dst[i] = x[i]^a where x[i] > 0, and 0 where x[i] ≤ 0.
func Pow(dst, x []float64, a float64) {
	for i, v := range x {
		if dst[i] = 0; !(v <= 0) {
			dst[i] = math.Pow(v, a)
		}
	}
}

// Gram writes the n×n matrix of dot products of the rows of the n×m array to dst.
func Gram(dst, rows []float64, n, m int) {
	for i := range n {
		for j := range i + 1 {
			dst[i*n+j] = Dot(rows[i*m:(i+1)*m], rows[j*m:])
			dst[j*n+i] = dst[i*n+j]
		}
	}
}

// Cholesky overwrites the symmetric n×n matrix a with its factor, and reports whether a is positive definite.
func Cholesky(a []float64, n int) bool {
	for i := range n {
		for j := range i {
			a[i*n+j] = (a[i*n+j] - Dot(a[i*n:i*n+j], a[j*n:])) / a[j*n+j]
		}
		pivot := a[i*n+i] - Dot(a[i*n:i*n+i], a[i*n:])
		if !(pivot > 0) {
			return false
		}
		a[i*n+i] = math.Sqrt(pivot)
	}
	return true
}

// CholeskySolve overwrites b with A⁻¹·b, given the factor of A.
func CholeskySolve(factor, b []float64) {
	n := len(b)
	for i := range n {
		b[i] = (b[i] - Dot(b[:i], factor[i*n:])) / factor[i*n+i]
	}
	for i := n - 1; i >= 0; i-- {
		b[i] /= factor[i*n+i]
		Axpy(b[:i], -b[i], factor[i*n:])
	}
}
