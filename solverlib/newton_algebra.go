package solverlib

import (
	"runtime"

	"gonum.org/v1/gonum/floats"

	"petz/solverlib/internal/herm"
	"petz/solverlib/internal/oracle"
	"petz/solverlib/internal/partner"
)

// newtonCost estimates the nanoseconds of a step on count letters, with a linear system of the given size.
func newtonCost(o *oracle.Oracle, count, size int) float64 {
	m, k := float64(count), float64(size)
	return 2000 + m*(300+o.CurvatureCost()) + 0.03*m*k*float64(o.Width()) + k*k*(3+0.015*k)
}

func newtonBytes(o *oracle.Oracle, count, size int) float64 {
	return 8 * (2*float64(count)*float64(o.Width()) + 4*float64(size)*float64(size))
}

// curvature returns the point's rows for the letters, each times scale(letter). They last until the next call.
func (r *run) curvature(point *oracle.Point, letters []int, scale func(j int) float64) ([]float64, error) {
	count, width := len(letters), r.oracle.Width()
	if len(*r.workspace) < count*width {
		if *r.workspace = nil; count*width > 1<<23 {
			runtime.GC() // so that the new workspace can take the place of the old
		}
		*r.workspace = herm.Floats(min(count+count/2, r.n) * width)
	}
	rows := (*r.workspace)[:count*width]
	if err := point.Curvature(r.ctx, rows, letters); err != nil {
		return nil, err
	}
	for i, j := range letters {
		floats.Scale(scale(j), rows[i*width:(i+1)*width])
	}
	return rows, nil
}

// await does linear algebra of that many operations, and stays free to stop.
func (r *run) await(operations float64, work func()) error {
	return partner.Await(r.ctx, operations/30, func() error { work(); return nil })
}

// gram writes the dot products of count rows.
func (r *run) gram(dst, rows []float64, count int) error {
	return r.await(float64(count)*float64(len(rows)), func() { herm.Gram(dst, rows, count, len(rows)/count) })
}

// cholesky factors the matrix in place, and reports whether it is positive definite.
func (r *run) cholesky(matrix []float64, size int) (bool, error) {
	definite := false
	if err := r.await(float64(size)*float64(len(matrix))/2, func() { definite = herm.Cholesky(matrix, size) }); err != nil {
		return false, err
	}
	return definite, nil
}

// factorRegularised writes the Cholesky factor of matrix + diag(extra), with the
// diagonal raised by as little as round-off requires.
func (r *run) factorRegularised(factor, matrix []float64, size int, extra func(int) float64) (bool, error) {
	for raise := 4 * ulp; raise < 1; raise *= 100 {
		copy(factor, matrix)
		for i := range size {
			factor[i*size+i] += raise*factor[i*size+i] + extra(i) + 1e-300
		}
		if definite, err := r.cholesky(factor, size); definite || err != nil {
			return definite, err
		}
	}
	return false, nil
}

// resized returns a slice of length n with any contents, in the place of v if it fits.
func resized(v []float64, n int) []float64 {
	if cap(v) < n {
		return herm.Floats(n)
	}
	return v[:n]
}
