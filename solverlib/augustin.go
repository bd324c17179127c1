package solverlib

import (
	"context"
	"errors"
	"math"
)

// AugustinInformation returns I_A(p) = min_Q Σ p_j D(W_j‖Q) at order alpha > 0,
// with the minimising Q, the Augustin mean, as the result's Center. p may have zeros.
//
// With [BlahutArimoto] it runs the paper's plain fixed-point iteration, which needs
// alpha > 1/2. It treats a missed tolerance and the end of ctx as [Capacity] does.
func AugustinInformation(ctx context.Context, w *Channel, alpha float64, p []float64, options ...Option) (Result, error) {
	s, err := configure(w, options)
	if err != nil {
		return Result{}, err
	}
	if err := checkAugustin(alpha, s); err != nil {
		return Result{}, err
	}
	if p, err = distribution("the input", p, w.n); err != nil {
		return Result{}, err
	}
	r, err := newRun(ctx, w, alpha, s)
	if err != nil {
		return Result{}, err
	}
	return r.finish(w, "Augustin information", alpha, r.idle(augustin(r, p)))
}

func checkAugustin(alpha float64, s settings) error {
	if err := checkOrder(alpha); err != nil {
		return err
	}
	switch {
	case len(s.budgets) > 0 || s.composition != nil:
		return errors.New("an Augustin information has its input fixed, so it takes no budget or composition")
	case s.method == methodFGM:
		return errors.New("the method fgm computes only capacities: use auto or blahut-arimoto")
	case s.method == methodBlahutArimoto && alpha <= 0.5:
		return outOfRange(s.method, "(1/2, ∞)", alpha)
	}
	return nil
}

func augustin(r *run, p []float64) error {
	m, guess := newMean(r), make([]float64, r.n)
	r.support = m.upperBound
	// The bracket is of second order in the error of the mean, so it alone would stop too early for that.
	settled := func() bool { return r.spent() || r.done() && m.distance <= max(r.tolerance, 1e-12) }
	m.certifyEach(settled)
	if r.method == methodBlahutArimoto {
		return m.fixedPoint(p, guess, 0)
	}

	if err := descendLadder(m, p, guess); err != nil || !searchable(r.alpha) || len(r.history) > 0 && settled() {
		return err
	}
	return m.solve(p, guess, 0)
}

// certifyEach makes every iterate of the mean one of its run, until settled is true.
func (m *mean) certifyEach(settled func() bool) {
	r, closest := m.run, math.Inf(1)
	m.observe = func() bool {
		m.center.Ceilings(m.scratch)
		upper := m.upperBound(m.scratch)
		r.offerLower(m.lowerBound(), r.value, m.p)
		if m.distance < closest && upper <= r.upper+m.point.Noise {
			closest, r.upper = m.distance, math.Inf(1) // of two equal bounds, keep the better mean
		}
		if r.offerUpper(upper, m.center) {
			r.value = m.information
		}
		r.record(m.information, upper)
		return settled()
	}
}

// descendLadder improves the guess of the divergences at milder orders, if the mean's own is extreme.
func descendLadder(m *mean, p, guess []float64) error {
	r := m.run
	for i, alpha := range ladder(r.alpha) {
		if i == 0 && m.observe != nil { // so that an interrupted run has a bracket
			if err := m.begin(p, guess); err != nil || m.observe() {
				return err
			}
		}
		stage, err := r.rehearsal(alpha)
		if err != nil {
			return err
		}
		rehearsed := newMean(stage)
		rehearsed.certifyEach(func() bool { return stage.narrow() && rehearsed.spread() < min(1e-2, math.Sqrt(alpha)/10) })
		err = rehearsed.solve(p, guess, 0)
		if m.observe == nil { // the run is after another quantity
			r.gradients += stage.gradients
		} else {
			r.adopt(stage)
		}
		if err != nil {
			return err
		}
		if rehearsed.hint(guess); !searchable(r.alpha) {
			if err := m.begin(p, guess); err != nil || m.observe() || r.done() {
				return err
			}
		}
	}
	return nil
}
