package solverlib

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"petz/solverlib/internal/herm"
)

// orderGrid is where an exponent's scan looks: evenly from 1 to 1/8, then in
// ratios down to 2⁻²⁰, where the factor (1−α)/α has used up six digits.
var orderGrid = func() (grid []float64) {
	for k := 16; k >= 2; k-- {
		grid = append(grid, float64(k)/16)
	}
	for k := 4; k <= 20; k++ {
		grid = append(grid, math.Ldexp(1.5, -k), math.Ldexp(1, -k))
	}
	return grid
}()

// finestTolerance is about the narrowest bracket that round-off allows.
const finestTolerance = 1e-12

// slope is s = (1−α)/α, the negated slope of an exponent at the rate where α is the best order.
func slope(alpha float64) float64 { return (1 - alpha) / alpha }

// orderFamily gives a channel's C_α at any order: its capacity, or the Augustin
// information of a composition. It keeps the grid's values, which all rates share.
type orderFamily struct {
	settings
	w *Channel

	mutex sync.Mutex
	grid  []gridPoint
}

// gridPoint is C_α, with what its input and centre prove about all orders.
type gridPoint struct {
	Result
	floor   float64 // at most C_0
	ceiling float64 // at least the supremum of s·C_α
}

func newOrderFamily(w *Channel, options []Option) (*orderFamily, error) {
	s, err := configure(w, options)
	if err != nil {
		return nil, err
	}
	if s.method != methodAuto {
		return nil, fmt.Errorf("exponents need orders alpha outside the range of %s: use auto, the default method", s.method)
	}
	if s.composition != nil {
		for _, b := range s.budgets {
			if cost := herm.Dot(b.cost, s.composition); cost > b.limit+repairable(w.n, ulp)*math.Abs(cost) {
				return nil, fmt.Errorf("the composition costs %.9g, over the budget of %.9g", cost, b.limit)
			}
		}
		s.budgets = nil
	}
	return &orderFamily{settings: s, w: w}, nil
}

// solve gives C_α so closely that s·C_α is well within the tolerance.
func (f *orderFamily) solve(ctx context.Context, alpha float64, start []float64) (Result, error) {
	return f.solveTo(ctx, alpha, start, max(f.tolerance/(16*max(slope(alpha), 0.25)), min(f.tolerance, finestTolerance)))
}

func (f *orderFamily) solveTo(ctx context.Context, alpha float64, start []float64, tolerance float64) (Result, error) {
	options := []Option{Tolerance(tolerance)}
	if f.hasIterations {
		options = append(options, Iterations(f.iterations))
	}
	if f.composition != nil {
		return AugustinInformation(ctx, f.w, alpha, f.composition, options...)
	}
	for _, b := range f.budgets {
		options = append(options, Budget(b.cost, b.limit))
	}
	return Capacity(ctx, f.w, alpha, append(options, StartFrom(start))...)
}

// gridPoint solves the grid in order, each point from the last, so that the
// values do not depend on which rate asks first.
func (f *orderFamily) gridPoint(ctx context.Context, k int) (gridPoint, error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	for len(f.grid) <= k {
		alpha, start := orderGrid[len(f.grid)], f.start
		if len(f.grid) > 0 {
			start = f.grid[len(f.grid)-1].Input
		}
		solved, err := f.solve(ctx, alpha, start)
		if err != nil {
			return gridPoint{}, err
		}
		point := gridPoint{Result: solved, ceiling: math.Inf(1)}
		if alpha < 0.5 {
			point.floor, err = f.floor(ctx, solved)
		}
		if alpha < 0.05 && err == nil {
			point.ceiling, err = f.ceiling(ctx, solved)
		}
		if err != nil {
			return gridPoint{}, err
		}
		f.grid = append(f.grid, point)
	}
	return f.grid[k], nil
}

// detached returns r with slices of its own, for a result that others share.
func (r Result) detached() Result {
	r.Input, r.Labels, r.Multipliers = slices.Clone(r.Input), slices.Clone(r.Labels), slices.Clone(r.Multipliers)
	return r
}
