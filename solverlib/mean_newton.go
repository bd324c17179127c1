package solverlib

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"petz/solverlib/internal/herm"
)

// newtonDirection takes Newton's step for the equation log tilted = log p,
//
//	(1 + β·K·tilted)·direction = residual.
//
// That goes far, but need not descend. The cautious step is Newton's for Ψ itself,
// kept short where tilted is far from p by their logarithmic mean on the Hessian's diagonal.
func (m *mean) newtonDirection(cautious bool) error {
	roots := make([]float64, m.run.n) // of the diagonal
	lengths := make([]float64, len(m.letters))
	for i, j := range m.letters {
		roots[j] = m.root(j)
		lengths[i] = roots[j] * m.residual[j]
		if fall := m.p[j] - m.tilted[j]; cautious && math.Abs(m.residual[j]) > 1e-6 && math.Abs(fall) > 1e-200 {
			if m.beta > 0 || fall > 0 { // above α = 1, a smaller diagonal could make it indefinite
				roots[j] = math.Sqrt(fall / m.residual[j])
			}
			lengths[i] = fall / roots[j]
		}
	}
	scale := func(j int) float64 { return m.root(j) / roots[j] * m.root(j) }
	rows, err := m.run.curvature(m.point, m.letters, scale)
	if err != nil {
		return err
	}
	solve, err := m.factorRows(rows)
	if solve == nil {
		floats.ScaleTo(m.direction, min(m.run.alpha, 1), m.residual)
		return err
	}
	solve(lengths)
	for i, j := range m.letters {
		m.direction[j] = lengths[i] / roots[j]
	}
	switch {
	case m.slope() <= m.potentialNoise():
	case cautious:
		floats.ScaleTo(m.direction, min(m.run.alpha, 1), m.residual)
	default:
		return m.newtonDirection(true)
	}
	return nil
}

// root returns √tilted_j, the scale in which the Newton systems are symmetric.
func (m *mean) root(j int) float64 { return math.Sqrt(max(m.tilted[j], 1e-200)) }

// factorRows returns what applies (1 + β·R·Rᵀ)⁻¹ for the rows R, or nil if round-off
// has made that indefinite. With more rows than columns it uses Woodbury's identity.
func (m *mean) factorRows(byLetter []float64) (func([]float64), error) {
	count, width := len(m.letters), m.run.oracle.Width()
	rows, size := byLetter, count
	if count > width {
		rows, size = make([]float64, count*width), width
		for i := range count {
			for a, x := range byLetter[i*width : (i+1)*width] {
				rows[a*count+i] = x
			}
		}
	}
	m.matrix = resized(m.matrix, size*size)
	if err := m.run.gram(m.matrix, rows, size); err != nil {
		return nil, err
	}
	if ok, err := m.factorShifted(m.matrix, size); !ok {
		return nil, err
	}
	return func(b []float64) {
		if count <= width {
			herm.CholeskySolve(m.matrix, b)
			return
		}
		inner, back := make([]float64, width), make([]float64, count)
		herm.Overlaps(inner, rows, b)
		herm.CholeskySolve(m.matrix, inner)
		herm.Overlaps(back, byLetter, inner)
		herm.Axpy(b, -m.beta, back)
	}, nil
}

// factorShifted replaces the Gram matrix K by the Cholesky factor of 1 + β·K.
func (m *mean) factorShifted(gram []float64, size int) (bool, error) {
	floats.Scale(m.beta, gram)
	for i := range size {
		gram[i*size+i] += 1 + 4*ulp*(1+math.Abs(gram[i*size+i]))
	}
	return m.run.cholesky(gram, size)
}

// polish takes a last Newton step on the centre itself, at orders where the weights are too coarse for it.
func (m *mean) polish(affordable bool) error {
	r := m.run
	if !affordable || r.alpha >= coarseOrder || m.distance > 1e-3 || r.spent() {
		return nil
	}
	m.direction = append(m.direction[:0], m.residual...)
	if err := m.newtonDirection(false); err != nil {
		return err
	}
	herm.Exp(m.scratch, m.u)
	floats.Mul(m.scratch, m.direction)
	m.nudged = r.writable(m.nudged)
	if err := m.nudged.Nudge(r.ctx, m.point, m.scratch); err != nil {
		return err
	}
	m.nudged.Divergences(m.scratch)
	if better := m.information + m.point.Noise - herm.Dot(m.p, m.scratch); !(better >= 0 && better < 1e-2) {
		return nil // the step was too long to be linear
	}
	m.center = m.nudged
	copy(m.divergences, m.scratch)
	if m.information = herm.Dot(m.p, m.divergences); m.observe != nil {
		m.observe()
	}
	return nil
}
