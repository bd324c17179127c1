package solverlib

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"petz/solverlib/internal/herm"
	"petz/solverlib/internal/oracle"
	"petz/solverlib/internal/partner"
	"petz/solverlib/internal/simplex"
)

// fgm is Nesterov's universal fast gradient method, minimising f(p) = Tr S(p)^(1/α)
// with the entropy as its prox-function.
type fgm struct {
	*run
	p, q   *oracle.Mixture // the iterate, and q = softmax(−G)
	logQ   []float64       // −G, up to a constant
	weight float64         // A, the sum of the steps
}

// fgmTrial is one try of the line search, at one guess of the smoothness L.
type fgmTrial struct {
	smoothness, step float64 // L and a
	x, y, z          *oracle.Mixture
	logZ             []float64
	atX, atY         *oracle.Point
	information      float64 // at y
	roundOff         float64
	accepted         bool
	err              error
}

// mostSmoothness caps L, since round-off can defeat the acceptance test at a tiny ε.
const mostSmoothness = 0x1p60

func fastGradient(r *run) error {
	m := &fgm{run: r, p: r.oracle.NewMixture(), q: r.oracle.NewMixture(), logQ: make([]float64, r.n)}
	simplex.Softmax(m.q.Weights, m.logQ)
	m.q.Mix()
	m.p.Blend(1, m.q, m.q)
	first, second := m.newTrial(), m.newTrial()
	if err := m.recordIterate(first); err != nil {
		return err
	}

	// The search takes two tries on average, so the second starts on another core.
	ahead := partner.New(func() { m.try(second) }, r.oracle.GradientCost() > 20_000)
	defer ahead.Close()
	for smoothness := 1.0; !r.done(); {
		first.smoothness, first.atX = smoothness, r.writable(first.atX)
		second.smoothness, second.atX = 2*smoothness, r.writable(second.atX)
		t, err := m.tryBoth(first, second, ahead)
		if err != nil {
			return err
		}
		if !t.accepted {
			smoothness *= 4
			continue
		}
		m.p, t.y, m.q, t.z, m.logQ, t.logZ = t.y, m.p, t.z, m.q, t.logZ, m.logQ
		m.weight += t.step
		smoothness = m.rescale(t.smoothness / 2)

		if !r.fullHistory {
			r.record(t.information, t.atX.Upper())
		} else if err := m.recordIterate(t); err != nil {
			return err
		}
	}
	return nil
}

// rescale keeps the state finite and returns L. With a large ε every first try can
// pass, so that L halves and A doubles without end. By then only L·A and G/A matter.
func (m *fgm) rescale(smoothness float64) float64 {
	const limit, factor = 0x1p1005, 0x1p-100
	if m.weight < limit {
		return smoothness
	}
	m.weight *= factor
	floats.Scale(factor, m.logQ)
	return smoothness / factor
}

func (m *fgm) newTrial() *fgmTrial {
	o := m.oracle
	return &fgmTrial{x: o.NewMixture(), y: o.NewMixture(), z: o.NewMixture(), logZ: make([]float64, m.n), atY: o.NewPoint()}
}

// tryBoth returns the first trial if that passes, and otherwise the second. The run
// learns only from the trials that one core alone would have made.
func (m *fgm) tryBoth(first, second *fgmTrial, ahead *partner.Partner) (*fgmTrial, error) {
	ahead.Offer()
	err := partner.Await(m.ctx, 2*m.oracle.GradientCost(), func() error {
		if m.try(first); first.err != nil || first.accepted {
			ahead.Withdraw()
			return first.err
		}
		ahead.Finish()
		return second.err
	})
	if err != nil {
		return nil, err
	}
	if m.note(first); first.accepted {
		return first, nil
	}
	m.note(second)
	return second, nil
}

// try reads the method's state, and writes only to the trial.
func (m *fgm) try(t *fgmTrial) {
	smoothness := t.smoothness
	t.step = (1 + math.Sqrt(1+4*smoothness*m.weight)) / (2 * smoothness)
	tau := t.step / (m.weight + t.step)

	t.x.Blend(tau, m.q, m.p)
	if t.err = t.atX.EvaluateMixture(m.ctx, t.x); t.err != nil {
		return
	}
	// Along the simplex, ∇f = scale·Slopes.
	fx := m.objective(t.atX.Information)
	scale := -fx * (1 - m.alpha) / m.alpha

	herm.Combine(t.logZ, 1, m.logQ, -t.step*scale, t.atX.Slopes)
	simplex.Softmax(t.z.Weights, t.logZ)
	t.z.Mix()
	t.y.Blend(tau, t.z, m.p)
	if t.information, t.roundOff, t.err = t.atY.Renyi(m.ctx, t.y); t.err != nil {
		return
	}

	linear := scale * (herm.Dot(t.atX.Slopes, t.y.Weights) - herm.Dot(t.atX.Slopes, t.x.Weights))
	distance := floats.Distance(t.y.Weights, t.x.Weights, 1)
	model := fx + linear + smoothness/2*distance*distance + m.epsilon*tau/2
	t.accepted = m.objective(t.information) <= model || smoothness >= mostSmoothness
}

// objective returns the f of a Rényi information.
func (m *fgm) objective(information float64) float64 {
	return math.Exp(information * (m.alpha - 1) / m.alpha)
}

// note offers the trial's bounds.
func (m *fgm) note(t *fgmTrial) {
	m.gradients++
	m.offerUpper(t.atX.Upper(), t.atX)
	if t.accepted {
		m.offerLower(t.information-t.roundOff, t.information, t.y.Weights)
	}
}

// recordIterate evaluates the iterate itself, in the trial's workspace.
func (m *fgm) recordIterate(t *fgmTrial) error {
	t.atX = m.writable(t.atX)
	if err := t.atX.EvaluateMixture(m.ctx, m.p); err != nil {
		return err
	}
	m.record(t.atX.Information, m.certify(t.atX, m.p.Weights))
	return nil
}

// chooseEpsilon sets the balanced ε, if that was asked for.
func (r *run) chooseEpsilon() {
	if !r.balanced {
		return
	}
	if !r.hasIterations {
		r.limit = 1000
	}
	r.epsilon = math.Pow(math.Log(float64(r.n)), 0.5/r.alpha) * math.Pow(float64(max(r.limit, 1)), 1-1.5/r.alpha)
}

// fastGradientBound turns the paper's bound on f − min f into nats, given that the capacity is at most upper.
func fastGradientBound(alpha, epsilon float64, n, iterations int, upper float64) float64 {
	if n == 1 {
		return 0
	}
	nu := (1 - alpha) / alpha
	rate := math.Pow(2, 2+4*nu) / (alpha * alpha * math.Pow(epsilon, 1-nu) * math.Pow(float64(iterations), 1+3*nu))
	excess := math.Pow(rate, 1/(1+nu))*math.Log(float64(n)) + epsilon/2
	return math.Log1p(excess*math.Exp(nu*upper)) / nu // min f = exp(−ν·C)
}
