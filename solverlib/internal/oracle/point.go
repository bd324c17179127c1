package oracle

import (
	"context"
	"math"

	"petz/solverlib/internal/herm"
	"petz/solverlib/internal/partner"
)

// Point is the latest evaluation at some weights, and the workspace for the next.
type Point struct {
	Information float64 // I_R
	Error       float64 // bounds the round-off in Information

	// Slopes holds (1 − γ_j)/β, the gradient of I_R along the simplex. It grows
	// with D_j, and equals D_j − I_R at α = 1.
	Slopes []float64
	Noise  float64 // bounds the round-off in Slopes, averaged over the weights

	evaluation // whichever of the two below ran last

	o       *Oracle
	direct  *direct
	steep   logarithmic
	mixture *Mixture
	logs    []float64
}

// evaluation is what can be read from an evaluated point.
type evaluation interface {
	// Upper returns the largest of the Ceilings.
	Upper() float64
	// Divergences writes every D_j, all finite.
	Divergences(dst []float64)
	// Ceilings writes every D_j plus its round-off, which may be +Inf.
	Ceilings(dst []float64)
	// Curvature writes a row R_j for each of the letters. With K_jk = R_j·R_k,
	// a change u in the logarithms of the weights changes D by −K·(q·γ·u).
	Curvature(ctx context.Context, dst []float64, letters []int) error
	// Uncertainty writes how far the round-off in the states' own eigenvalues can
	// move each D_j. It spends no time on lowering a bound below negligible.
	Uncertainty(ctx context.Context, dst []float64, negligible float64)
	// Center returns Q.
	Center() Center
}

// logarithmic is an evaluation from the logarithms of the weights, for α > 1.
type logarithmic interface {
	evaluation
	evaluate(ctx context.Context, logWeights []float64) (*tilted, error)
}

// NewPoint returns a point that has not been evaluated.
func (o *Oracle) NewPoint() *Point {
	p := &Point{o: o, Slopes: make([]float64, o.n)}
	if o.alpha <= steepOrder {
		p.direct = newDirect(o)
	}
	return p
}

// Evaluate moves to the weights q, which sum to one.
func (p *Point) Evaluate(ctx context.Context, q []float64) error {
	return partner.Await(ctx, p.o.GradientCost(), func() error { return p.evaluate(ctx, q) })
}

func (p *Point) evaluate(ctx context.Context, q []float64) error {
	if p.direct != nil {
		copy(p.ownMixture().Weights, q)
		if good, err := p.tryDirect(ctx); good || err != nil {
			return err
		}
	}
	if p.logs == nil {
		p.logs = make([]float64, len(q))
	}
	herm.Log(p.logs, q)
	return p.evaluateSteep(ctx, p.logs)
}

// EvaluateLog moves to the weights exp(u), which sum to one and may underflow.
func (p *Point) EvaluateLog(ctx context.Context, u []float64) error {
	return partner.Await(ctx, p.o.GradientCost(), func() error { return p.evaluateLog(ctx, u) })
}

func (p *Point) evaluateLog(ctx context.Context, u []float64) error {
	if p.direct != nil {
		herm.Exp(p.ownMixture().Weights, u)
		if good, err := p.tryDirect(ctx); good || err != nil {
			return err
		}
	}
	return p.evaluateSteep(ctx, u)
}

// EvaluateMixture moves to the weights of m without a pass to mix them. It is for α ≤ 1.
func (p *Point) EvaluateMixture(ctx context.Context, m *Mixture) error {
	p.evaluation = p.direct
	if err := p.direct.evaluate(ctx, m); err != nil {
		return err
	}
	p.Information, p.Error, p.Noise = p.direct.information, p.direct.informationError, p.direct.slopes(p.Slopes)
	return nil
}

// Renyi returns I_R at m and its round-off, from eigenvalues alone, for α ≤ 1.
// Of the last evaluation it leaves only the fields usable.
func (p *Point) Renyi(ctx context.Context, m *Mixture) (information, roundOff float64, err error) {
	err = p.direct.factor(ctx, m, false)
	return p.direct.information, p.direct.informationError, err
}

func (p *Point) ownMixture() *Mixture {
	if p.mixture == nil {
		p.mixture = p.o.NewMixture()
	}
	return p.mixture
}

// tryDirect reports false if S is so ill-conditioned that the graded evaluation should take over.
func (p *Point) tryDirect(ctx context.Context) (bool, error) {
	o := p.o
	p.mixture.Mix()
	if err := p.EvaluateMixture(ctx, p.mixture); err != nil {
		return false, err
	}
	return o.rows != nil || o.beta >= -nearOne || p.Error+p.Noise <= max(o.precision/32, 64*p.direct.unit/-o.beta), nil
}

func (p *Point) evaluateSteep(ctx context.Context, u []float64) error {
	o := p.o
	if p.steep == nil {
		if o.rows != nil {
			p.steep = newSteep(o)
		} else {
			p.steep = newGraded(o)
		}
	}
	t, err := p.steep.evaluate(ctx, u)
	if err != nil {
		return err
	}
	p.evaluation, p.Information, p.Error, p.Noise = p.steep, t.information, t.informationError, t.informationError
	for j, divergence := range t.divergences {
		p.Slopes[j] = math.Expm1(min(-o.beta*(divergence-t.information), 200)) / -o.beta
	}
	return nil
}

// Center is a state: its diagonal if the channel is classical, and otherwise its eigenpairs.
type Center struct {
	Diagonal []float64

	values []float64
	inner  func(dst []complex128, k int) // the eigenvectors within the support
	rank   int
	basis  []complex128
}

// newCenter leaves out the eigenvalues, ascending, that have underflowed.
func (s *Source) newCenter(values []float64, vector func(dst []complex128, k int)) Center {
	skip := 0
	for values[skip] <= 0 {
		skip++
	}
	return Center{values: values[skip:], rank: s.rank, basis: s.basis,
		inner: func(dst []complex128, k int) { vector(dst, skip+k) }}
}

// Values returns the positive eigenvalues, ascending.
func (c Center) Values() []float64 { return c.values }

// Vector writes the eigenvector of Values()[k], in the channel's own space.
func (c Center) Vector(dst []complex128, k int) {
	if c.basis == nil {
		c.inner(dst, k)
		return
	}
	coordinates, d := make([]complex128, c.rank), len(c.basis)/c.rank
	c.inner(coordinates, k)
	clear(dst[:d])
	for a, z := range coordinates {
		for i, e := range c.basis[a*d : (a+1)*d] {
			dst[i] += z * e
		}
	}
}
