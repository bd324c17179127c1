package herm

import (
	"context"
	"errors"
	"math"

	"petz/solverlib/internal/simd"
)

// Errors of the eigensolver.
var (
	ErrNotFinite     = errors.New("the matrix has an entry or an eigenvalue that is not finite")
	ErrNoConvergence = errors.New("the eigenvalue iteration did not converge")
)

const width = simd.Width

// Eigen is a reusable workspace for A = U·diag(Values)·U*. It is not safe for concurrent use.
type Eigen struct {
	// Values holds the eigenvalues in ascending order.
	Values []float64

	d     int
	ctx   context.Context // nil unless a decomposition is long enough to interrupt
	house householder     // A = Q·T·Q*
	ql    tridiagonal     // T = Z·Λ·Zᵀ
	order []int           // Values[k] is ql.diag[order[k]]

	u        vectors // the eigenvectors
	factored bool    // whether u belongs to Values
	basis    basis   // for products with U, built on demand
}

// NewEigen returns a workspace for d×d matrices.
func NewEigen(d int) *Eigen {
	return &Eigen{
		Values: make([]float64, d),
		d:      d,
		house:  newHouseholder(d),
		ql:     newTridiagonal(d),
		order:  make([]int, d),
	}
}

// WithContext makes decompositions that take more than a few milliseconds stop with ctx's error
// once it is cancelled. It returns e.
func (e *Eigen) WithContext(ctx context.Context) *Eigen {
	if e.d >= 256 {
		e.ctx = ctx
	}
	return e
}

func interrupted(ctx context.Context) error {
	if ctx == nil {
		return nil
	}
	return ctx.Err()
}

// FactorValues computes only Values, the same as Factor would, in under half the time.
func (e *Eigen) FactorValues(packed []float64) error { return e.findValues(packed, false) }

// Factor computes Values and U.
func (e *Eigen) Factor(packed []float64) error {
	if err := e.findValues(packed, true); err != nil {
		return err
	}
	if e.u.data == nil {
		e.u = newVectors(e.d, e.d)
	}
	err := e.findVectors(e.u)
	e.factored = err == nil
	return err
}

func (e *Eigen) findValues(packed []float64, record bool) error {
	e.factored, e.basis.current = false, false
	exponent, err := e.house.load(packed[:e.d*e.d])
	if err != nil {
		return err
	}
	if err := e.house.reduce(e.ctx, &e.ql); err != nil {
		return err
	}
	if err := e.ql.diagonalise(record); err != nil {
		return err
	}
	sortWithOrder(e.Values, e.order, e.ql.diag)
	// The exponent may lie beyond the range of a single factor.
	first, second := powerOfTwo(exponent/2), powerOfTwo(exponent-exponent/2)
	for k, x := range e.Values {
		if e.Values[k] = x * first * second; !(math.Abs(e.Values[k]) <= math.MaxFloat64) {
			return ErrNotFinite
		}
	}
	return nil
}

// powerOfTwo returns 2^k for −1023 < k < 1024.
func powerOfTwo(k int) float64 { return math.Float64frombits(uint64(k+1023) << 52) }

// sortWithOrder sorts x into dst by insertion, so that dst[k] = x[order[k]]. dst may be x.
func sortWithOrder(dst []float64, order []int, x []float64) {
	for i, v := range x {
		k := i
		for ; k > 0 && dst[k-1] > v; k-- {
			dst[k], order[k] = dst[k-1], order[k-1]
		}
		dst[k], order[k] = v, i
	}
}

// findVectors writes the columns of U = Q·Z for the dst.count largest eigenvalues to dst.
func (e *Eigen) findVectors(dst vectors) error {
	// The reduction has left no further use for its matrix.
	d, size := e.d, e.d*simd.Padded(e.d)
	re, im := e.house.a[:size], e.house.a[size+skew:][:size]
	clear(e.house.a)
	if err := e.ql.accumulate(e.ctx, re); err != nil {
		return err
	}
	for at := 0; at < size; at += width * d {
		if err := interrupted(e.ctx); err != nil {
			return err
		}
		e.house.transform(re[at:], im[at:])
	}
	dst.setColumns(re, im, e.order[d-dst.count:])
	return nil
}

// spectrum views the last decomposition.
func (e *Eigen) spectrum() Spectrum {
	if !e.factored {
		panic("herm: no eigenvectors without a successful Factor")
	}
	return Spectrum{e.Values, e.u}
}

// Apply writes the packed U·diag(f)·U* to dst.
func (e *Eigen) Apply(dst, f []float64) { e.spectrum().Apply(dst, f) }

// Vector writes the eigenvector of Values[k] to dst.
func (e *Eigen) Vector(dst []complex128, k int) { e.spectrum().Vector(dst, k) }

// Spectrum returns a copy of the rank largest eigenvalues and their vectors.
func (e *Eigen) Spectrum(rank int) Spectrum {
	all, s := e.spectrum(), spectrumIn(make([]float64, spectrumSize(rank, e.d)+width), rank, e.d)
	copy(s.values, e.Values[e.d-rank:])
	for j := 0; j < e.d; j += width {
		from, w := all.u.panel(j)
		to, _ := s.u.panel(j)
		copy(to, from[2*w*(e.d-rank):2*w*e.d])
	}
	return s
}
