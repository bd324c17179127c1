package solverlib

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Option adjusts a solve. Of two that set the same thing the later wins, but budgets add up.
type Option func(*settings)

const (
	methodAuto          = "auto"
	methodFGM           = "fgm"
	methodBlahutArimoto = "blahut-arimoto"

	defaultTolerance = 1e-9
)

// settings is what the options ask for.
type settings struct {
	method   string
	epsilon  float64
	balanced bool

	tolerance     float64
	hasTolerance  bool
	iterations    int
	hasIterations bool

	budgets     []budget
	composition []float64
	start       []float64
	progress    func(Progress)
	fullHistory bool
}

// budget is the constraint cost·p ≤ limit.
type budget struct {
	cost  []float64
	limit float64
}

// Auto selects the default method, which takes every order α > 0 and budgets:
// first-order steps while they gain, then Newton steps.
func Auto() Option { return func(s *settings) { s.method = methodAuto } }

// FGM selects the universal fast gradient method with accuracy parameter
// epsilon > 0. It takes α in [1/2, 1) and no budgets.
func FGM(epsilon float64) Option {
	return func(s *settings) { s.method, s.epsilon, s.balanced = methodFGM, epsilon, false }
}

// BalancedFGM selects [FGM] with the ε that balances its bound after T
// iterations, log(n)^(0.5/α)·T^(1−1.5/α). T is 1,000 unless [Iterations] sets it.
func BalancedFGM() Option { return func(s *settings) { s.method, s.balanced = methodFGM, true } }

// BlahutArimoto selects the Blahut-Arimoto-type method, for α in (1/2, 1].
// Under budgets it is the primal-dual hybrid gradient method.
func BlahutArimoto() Option { return func(s *settings) { s.method = methodBlahutArimoto } }

// Tolerance stops a solve once its bracket is at most t nats wide. The default is 1e-9.
func Tolerance(t float64) Option {
	return func(s *settings) { s.tolerance, s.hasTolerance = t, true }
}

// Iterations runs exactly count iterations, or at most that many if a [Tolerance] is given too.
func Iterations(count int) Option {
	return func(s *settings) { s.iterations, s.hasIterations = count, true }
}

// Budget admits only inputs p with Σ p[j]·cost[j] ≤ limit. It may be repeated.
func Budget(cost []float64, limit float64) Option {
	cost = slices.Clone(cost)
	return func(s *settings) { s.budgets = append(s.budgets, budget{cost, limit}) }
}

// Composition fixes the input distribution of an error exponent.
func Composition(p []float64) Option {
	p = append([]float64{}, p...)
	return func(s *settings) { s.composition = p }
}

// StartFrom starts the auto method of [Capacity] at the input p, such as the
// answer at a nearby order. The paper's methods always start at the uniform input.
func StartFrom(p []float64) Option {
	p = slices.Clone(p)
	return func(s *settings) { s.start = p }
}

// OnProgress calls report after each iteration, on the goroutine that called the solver.
func OnProgress(report func(Progress)) Option { return func(s *settings) { s.progress = report } }

// FullHistory makes [FGM] spend one more gradient on each iterate, so that Upper
// in the history is that iterate's own. Otherwise it comes from the point where
// the step to the iterate took its gradient. The other methods need no such help.
func FullHistory() Option { return func(s *settings) { s.fullHistory = true } }

// configure applies the options, and checks what does not depend on the quantity.
func configure(w *Channel, options []Option) (settings, error) {
	s := settings{method: methodAuto, tolerance: defaultTolerance}
	if w == nil || w.n == 0 {
		return s, errNoLetters
	}
	for _, option := range options {
		if option != nil {
			option(&s)
		}
	}
	switch {
	case !(s.tolerance > 0):
		return s, fmt.Errorf("the tolerance must be positive, not %g", s.tolerance)
	case s.iterations < 0:
		return s, fmt.Errorf("the number of iterations cannot be negative, as %d is", s.iterations)
	case s.method == methodFGM && !s.balanced && !(s.epsilon > 0 && finite(s.epsilon)):
		return s, fmt.Errorf("FGM's epsilon must be positive and finite, not %g", s.epsilon)
	}
	for _, b := range s.budgets {
		if len(b.cost) != w.n {
			return s, fmt.Errorf("a budget has %d costs, but the channel has %d letters", len(b.cost), w.n)
		}
		if j := slices.IndexFunc(b.cost, func(x float64) bool { return !finite(x) }); j >= 0 {
			return s, fmt.Errorf("the cost of letter %d must be finite, not %g", j, b.cost[j])
		}
		if math.IsNaN(b.limit) {
			return s, errors.New("the limit of a budget must be a number, not NaN")
		}
	}
	var err error
	if s.composition != nil {
		s.composition, err = distribution("the composition", s.composition, w.n)
	}
	if s.start != nil && err == nil {
		s.start, err = distribution("the starting input", s.start, w.n)
	}
	return s, err
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func checkOrder(alpha float64) error {
	if !(alpha > 0 && finite(alpha)) {
		return fmt.Errorf("the order alpha must be positive and finite, not %g", alpha)
	}
	return nil
}

// distribution returns a copy of p with its round-off repaired, or an error that begins with name.
func distribution(name string, p []float64, n int) ([]float64, error) {
	if len(p) != n {
		return nil, fmt.Errorf("%s has %d probabilities, but the channel has %d letters", name, len(p), n)
	}
	slack := repairable(n, ulp)
	if j := slices.IndexFunc(p, func(x float64) bool { return !finite(x) || x < -slack }); j >= 0 {
		return nil, fmt.Errorf("%s gives letter %d the probability %g, which is negative or not finite", name, j, p[j])
	}
	p = slices.Clone(p)
	if defect, ok := errors.AsType[*DefectError](repairRow(-1, p, slack, NegativeProbability, WrongSum)); ok {
		return nil, fmt.Errorf("%s must sum to 1, but sums to %.12g", name, 1+defect.Size)
	}
	return p, nil
}
