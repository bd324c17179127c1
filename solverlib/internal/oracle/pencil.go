package oracle

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"petz/solverlib/internal/herm"
)

// pencil is the eigendecomposition V·s·V* of ρMρ, for a well-conditioned M and
// a diagonal ρ of any range.
type pencil struct {
	logValues []float64    // log s, ascending
	vectors   []complex128 // the columns of V, one after another
	whitening []complex128 // the columns of G = ρ·V·s^(−1/2), for which G*MG = 1
	condition float64      // about how much the round-off in M is magnified in s
	defect    float64      // bounds G*MG − 1, beyond that round-off
}

// solvePencil takes M packed, and log ρ with the largest first.
func solvePencil(ctx context.Context, packed, logScales []float64) (*pencil, error) {
	p, err := pencilByEigensolver(ctx, packed, logScales)
	if p == nil && err == nil {
		p, err = pencilByRotations(ctx, packed, logScales)
	}
	if err != nil {
		return nil, err
	}
	r := len(logScales)
	for a := range r {
		size := 0.0
		for b, z := range p.whitening[a*r : (a+1)*r] {
			size += squared(z) * packed[b*r+b]
		}
		p.condition = max(p.condition, size)
	}
	return p, nil
}

// pencilByEigensolver forms ρMρ. The eigensolver mostly keeps the small eigenvalues
// of such a graded matrix; where G*MG shows that it has not, the result is nil.
func pencilByEigensolver(ctx context.Context, packed, logScales []float64) (*pencil, error) {
	r, top := len(logScales), logScales[0]
	if r < 8 || logScales[r-1] < top-150 {
		return nil, nil
	}
	scales, graded := make([]float64, r), make([]float64, r*r)
	for a, l := range logScales {
		scales[a] = math.Exp(l - top)
	}
	for i, x := range packed {
		graded[i] = scales[i/r] * x * scales[i%r]
	}
	eigen := herm.NewEigen(r).WithContext(ctx)
	if err := eigen.Factor(graded); err != nil || !(eigen.Values[0] > 0) {
		return nil, ctx.Err()
	}
	p := &pencil{vectors: make([]complex128, r*r), whitening: make([]complex128, r*r)}
	for a, value := range eigen.Values {
		p.logValues = append(p.logValues, 2*top+math.Log(value))
		eigen.Vector(p.vectors[a*r:(a+1)*r], a)
		root := math.Sqrt(value)
		for b, z := range p.vectors[a*r : (a+1)*r] {
			p.whitening[a*r+b] = z * complex(scales[b]/root, 0)
		}
	}

	m, half := make([]complex128, r*r), make([]complex128, r*r)
	herm.Unpack(m, packed, r)
	conjugate(m)
	herm.Inner(half, p.whitening, m, r)
	conjugate(half) // the columns of MG
	herm.Inner(m, p.whitening, half, r)
	for a := range r {
		m[a*r+a]--
	}
	if p.defect = cmplxs.Norm(m, 2); !(p.defect <= 32*ulp*float64(r)) {
		return nil, nil
	}
	return p, nil
}

func conjugate(v []complex128) {
	for i, z := range v {
		v[i] = cmplx.Conj(z)
	}
}

// pencilByRotations is slower, and accurate at any range. It applies plane
// rotations to M with a unit diagonal, so that nothing underflows.
func pencilByRotations(ctx context.Context, packed, logScales []float64) (*pencil, error) {
	r := len(logScales)
	m, g, v := make([]complex128, r*r), make([]complex128, r*r), make([]complex128, r*r)
	herm.Unpack(m, packed, r)
	logs := make([]float64, r) // log √s
	for a := range r {
		size := math.Sqrt(packed[a*r+a])
		logs[a], g[a*r+a], v[a*r+a] = logScales[a]+math.Log(size), complex(1/size, 0), 1
	}
	for a := range r {
		for b := range r {
			m[a*r+b] = cmplx.Conj(m[a*r+b]) * g[a*r+a] * g[b*r+b] // row a holds column a
		}
	}
	for sweep, rotated := 0, true; rotated; sweep++ {
		if sweep == 60 {
			return nil, herm.ErrNoConvergence
		}
		rotated = false
		for i := range r {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			for k := range i {
				if squared(m[i*r+k]) > ulp*ulp {
					rotate(m, g, v, logs, i, k)
					rotated = true
				}
			}
		}
	}

	order := make([]int, r)
	for a := range order {
		order[a] = a
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(logs[a], logs[b]) })
	p := &pencil{}
	for _, a := range order {
		p.logValues = append(p.logValues, 2*logs[a])
		p.vectors = append(p.vectors, v[a*r:(a+1)*r]...)
		p.whitening = append(p.whitening, g[a*r:(a+1)*r]...)
	}
	return p, nil
}

// rotate clears entry (a, b). With t = √(s_b/s_a) ≤ 1 the angle has tangent t·τ,
// and τ stays of the size of that entry as t tends to zero.
func rotate(m, g, v []complex128, logs []float64, a, b int) {
	r := len(logs)
	if logs[a] < logs[b] {
		a, b = b, a
	}
	t, size := math.Exp(logs[b]-logs[a]), cmplx.Abs(m[b*r+a])
	phase := cmplx.Conj(m[b*r+a]) * complex(1/size, 0)
	gap := (1 - t) * (1 + t)
	tau := 2 * size / (gap + math.Hypot(gap, 2*t*size))
	cos := 1 / math.Hypot(1, t*tau)
	up, down := math.Log1p(t*t*tau*size)/2, math.Log1p(-min(tau*size, 1-ulp))/2
	logs[a], logs[b] = logs[a]+up, logs[b]+down

	turn := func(z []complex128, aa, ab, ba, bb float64) {
		x, y := z[a*r:(a+1)*r], z[b*r:(b+1)*r]
		for i, p := range x {
			q := y[i] * phase
			x[i] = complex(aa*real(p)+ab*real(q), aa*imag(p)+ab*imag(q))
			y[i] = complex(ba*real(p)+bb*real(q), ba*imag(p)+bb*imag(q))
		}
	}
	first, second := cos*math.Exp(-up), cos*math.Exp(-down)
	turn(v, cos, cos*t*tau, -cos*t*tau, cos)
	turn(g, first, first*t*t*tau, -second*tau, second)
	turn(m, first, first*t*t*tau, -second*tau, second)
	for i := range r {
		m[i*r+a], m[i*r+b] = cmplx.Conj(m[a*r+i]), cmplx.Conj(m[b*r+i])
	}
	m[a*r+a], m[a*r+b], m[b*r+a], m[b*r+b] = 1, 0, 0, 1
}
