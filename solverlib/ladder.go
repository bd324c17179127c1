package solverlib

import (
	"math"
	"slices"
)

// Towards α = 0 the Rényi information tends to a largest eigenvalue, which is not
// smooth, and towards ∞ so does the search for the Augustin mean. Both are reached
// down a ladder of orders, each solved from the answer at the one before.

// Beyond these orders, round-off in the weights moves the centre too far to search for it.
const leastSearchable, mostSearchable = 1e-10, 1e8

// Below coarseOrder the weights cannot place the centre well enough, and it needs [mean.polish].
const coarseOrder = 1e-6

func searchable(alpha float64) bool { return alpha >= leastSearchable && alpha <= mostSearchable }

// ladder returns the orders that lead from near 1 to an extreme alpha, without it.
func ladder(alpha float64) (orders []float64) {
	const ratio = 4
	for order := max(alpha*ratio, leastSearchable); order < 0.15; order *= ratio {
		orders = append(orders, order)
	}
	for order := min(alpha/ratio, mostSearchable); order > 4; order /= ratio {
		orders = append(orders, order)
	}
	slices.Reverse(orders)
	return orders
}

// rehearsal returns a run of the same problem at an order of the ladder.
func (r *run) rehearsal(alpha float64) (*run, error) {
	stage := &run{ctx: r.ctx, alpha: alpha, n: r.n, region: r.region, began: r.began, workspace: r.workspace,
		limit: 500, lower: math.Inf(-1), upper: math.Inf(1)}
	stage.tolerance = min(alpha, 1/alpha) / 100
	var err error
	stage.oracle, err = r.oracle.At(r.ctx, alpha, stage.tolerance)
	return stage, err
}

// adopt counts the work of a rehearsal. At the most extreme orders it also takes over
// the bound that holds here too, as every divergence grows with the order.
func (r *run) adopt(stage *run) {
	r.gradients += stage.gradients
	switch {
	case r.alpha >= coarseOrder && searchable(r.alpha) || stage.witness == nil:
	case stage.alpha > r.alpha:
		if r.offerUpper(stage.upper, stage.witness) {
			r.multipliers = stage.multipliers
		}
	case stage.input != nil:
		r.offerLower(stage.lower, stage.value, stage.input)
	}
}
