package solverlib

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"petz/solverlib/internal/herm"
	"petz/solverlib/internal/simplex"
)

// admissible returns the inputs that meet the budgets, or nil if there is no budget.
func admissible(ctx context.Context, n int, budgets []budget) (*simplex.Region, error) {
	if len(budgets) == 0 {
		return nil, nil
	}
	rows := make([][]float64, len(budgets))
	for i, b := range budgets {
		rows[i] = make([]float64, n)
		if math.IsInf(b.limit, 1) {
			continue
		}
		for j, cost := range b.cost {
			// A cost that differs from the limit in its last places is at the limit.
			if over := cost - b.limit; math.Abs(over) > 4*ulp*math.Abs(cost) {
				rows[i][j] = min(max(over, -math.MaxFloat64), math.MaxFloat64)
			}
		}
		if floats.Min(rows[i]) > 0 {
			return nil, fmt.Errorf("the budget %g is infeasible: the cheapest letter, %d, costs %g",
				b.limit, floats.MinIdx(b.cost), floats.Min(b.cost))
		}
	}
	region, err := simplex.NewRegion(ctx, rows, n)
	if errors.Is(err, simplex.ErrEmpty) {
		return nil, fmt.Errorf("the %d budgets are infeasible together: no input meets them all", len(budgets))
	}
	return region, err
}

func (r *run) constrain(region *simplex.Region) {
	if r.region = region; region != nil {
		r.support = func(ceilings []float64) float64 { return region.Dual(ceilings, r.multipliers) }
	}
}

// certifyConstrained offers the bounds of the mean's input and centre, and returns the upper one.
func (r *run) certifyConstrained(m *mean, multipliers []float64) float64 {
	m.center.Ceilings(m.scratch)
	upper := r.region.Dual(m.scratch, multipliers)
	if r.offerUpper(upper, m.center) {
		r.multipliers = append(r.multipliers[:0], multipliers...)
	}

	// I_A is concave and not negative, so an input that is at least kept·p has at least kept·I_A(p).
	kept, ok := r.region.Repair(m.scratch, m.p)
	if !ok {
		return upper
	}
	lower := kept * m.lowerBound()
	for i, equality := range r.region.Equality {
		if equality { // what meeting it only to round-off can have gained
			lower -= math.Abs(multipliers[i]) * (math.Abs(herm.Dot(r.region.Rows[i], m.scratch)) + 4*ulp)
		}
	}
	value := m.information
	if kept < 1-0x1p-40 {
		value = math.NaN() // for settleValue
	}
	r.offerLower(lower, value, m.scratch)
	return upper
}

// settleValue evaluates the best input, if that is the repair of an iterate.
// It passes on the error that ended the solve.
func (r *run) settleValue(m *mean, cause error) error {
	if r.input == nil && r.witness != nil {
		r.offerLower(0, math.NaN(), r.region.Anchor)
	}
	if !math.IsNaN(r.value) {
		return cause
	}
	if r.value = r.lower; cause != nil || !searchable(r.alpha) {
		return cause
	}
	guess := make([]float64, r.n)
	m.hint(guess)
	if err := m.solve(r.input, guess, r.aimedWidth()); err != nil {
		return err
	}
	r.value, r.lower = m.information, max(r.lower, m.lowerBound())
	return nil
}

func (r *run) budgetMultipliers() []float64 {
	ceilings := make([]float64, r.n)
	r.witness.Ceilings(ceilings)
	return r.region.Multipliers(ceilings, r.multipliers, r.upper)
}

// allowedInput returns p without the letters that the budgets rule out, or for
// a nil p the uniform input on the others.
func (r *run) allowedInput(p []float64) []float64 {
	input := simplex.Uniform(r.n)
	copy(input, p)
	if r.region == nil {
		return input
	}
	for j, allowed := range r.region.Allowed {
		if !allowed {
			input[j] = 0
		}
	}
	if floats.Sum(input) < 1e-100 {
		return r.allowedInput(nil)
	}
	simplex.Normalise(input)
	return input
}
