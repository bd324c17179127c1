package solverlib

import "math"

// Result is a computed quantity with the bracket that proves it. Informations are in nats.
type Result struct {
	Quantity string  // such as "capacity" or "Augustin information"
	Method   string  // "auto", "fgm" or "blahut-arimoto"
	Alpha    float64 // the order; for an exponent, the best order found
	Rate     float64 // the rate of an exponent

	// Value is the method's objective at Input. Both it and the true value lie
	// between Lower and Upper, which allow for round-off.
	Value, Lower, Upper float64

	Input  []float64 // the distribution that proves Lower
	Center State     // the state that proves Upper; for an Augustin information, the mean
	Labels []string  // the channel's names for the letters, or nil

	// Multipliers has an entry for each Budget: the λ in the upper bound
	// max_j [D(W_j‖Center) − Σ λ·(cost_j − limit)], in nats per unit of cost. One
	// is +Inf if its budget rules out a letter whose divergence is infinite.
	Multipliers []float64

	// Converged reports whether Upper − Lower is within the tolerance. Warning
	// says why not; it is empty after a run of exactly Iterations(T).
	Converged bool
	Warning   string

	Iterations int
	Gradients  int     // how often the divergences of all letters were evaluated
	Seconds    float64 // the time of the solve
	Bound      float64 // the paper's a-priori bound on the error of Value, or +Inf if there is none

	Epsilon float64   // the ε that FGM ran with
	History []Iterate // entry t describes iterate t, and entry 0 the start
}

// Bits returns Value in bits.
func (r Result) Bits() float64 { return r.Value / math.Ln2 }

// Iterate describes one iterate itself, not the best so far.
type Iterate struct {
	Information float64 // the method's objective
	Upper       float64 // the upper bound from its centre; see [FullHistory]
	Seconds     float64 // since the solve began
}

// Progress is the best bracket of a running solve.
type Progress struct {
	Iteration    int
	Lower, Upper float64
	Seconds      float64
}
