package oracle

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"petz/solverlib/internal/herm"
)

// Nudge moves the centre of p to that of from after its weights change by a tiny
// step, for α < 1/2. At a tiny α the last place of a weight moves Q by ulp/α, so
// the step is lost if it is added to the weights. It is applied to Q^β instead, to
// first order. Afterwards p has a centre and divergences, and no curvature.
func (p *Point) Nudge(ctx context.Context, from *Point, step []float64) error {
	o, old, e := p.o, from.direct, p.direct
	p.evaluation, p.Information, p.Error, p.Noise = e, from.Information, from.Error, from.Noise
	e.information, e.absolute, e.relative = old.information, old.absolute, old.relative

	change, x := make([]float64, o.width), make([]float64, o.rank)
	o.mix(change, step)
	if e.eigen != nil {
		rotated := make([]float64, o.width)
		old.eigen.Rotate(rotated, change)
		change = rotated
	}
	herm.Exp(x, old.logs)
	weights := old.curvatureWeights(x)
	for i, weight := range weights {
		change[i] *= weight * weight * old.total * o.beta / old.top
	}
	if e.eigen == nil {
		floats.AddTo(e.function, old.function, change)
	} else if err := e.factorInBasis(ctx, old, change); err != nil {
		return err
	}
	for a, value := range e.function {
		e.function[a] = max(value, 0)
	}
	if e.eigen != nil {
		e.absolute = o.unit * o.norm * math.Sqrt(herm.Dot(e.function, e.function))
	}
	herm.Pow(e.mass, e.function, 1/o.beta)
	e.total = floats.Sum(e.mass)
	e.takeOverlaps()
	return nil
}

// factorInBasis diagonalises the old T plus a change that is given in its eigenbasis.
func (e *direct) factorInBasis(ctx context.Context, old *direct, change []float64) error {
	r := e.o.rank
	for a, value := range old.function {
		change[a*r+a] += value
	}
	if err := e.eigen.WithContext(ctx).Factor(change); err != nil {
		return err
	}
	// The eigenvectors in the channel's basis are the columns of U·V.
	rows, inner, vectors := make([]complex128, r*r), make([]complex128, r*r), make([]complex128, r*r)
	for a := range r {
		old.eigen.Vector(vectors[:r], a)
		for i, z := range vectors[:r] {
			rows[i*r+a] = z
		}
		e.eigen.Vector(inner[a*r:(a+1)*r], a)
	}
	conjugate(inner)
	herm.Inner(vectors, inner, rows, r)
	herm.Outer(change, vectors, e.eigen.Values, r)
	if err := e.eigen.Factor(change); err != nil {
		return err
	}
	copy(e.function, e.eigen.Values)
	return nil
}
