package solverlib

import (
	"slices"
)

// auto maximises the Rényi information by projected gradients and then Newton
// steps, or under budgets the Augustin information by Newton steps.
func auto(r *run) error {
	goal := newObjective(r)
	err := approach(r, goal)
	for err == nil && r.exact() && !r.spent() {
		last := r.history[len(r.history)-1] // nothing is left to gain, so the iterate stays
		r.record(last.Information, last.Upper)
		err = r.ctx.Err()
	}
	return goal.finish(err)
}

func newObjective(r *run) objective {
	if r.region != nil {
		return newAugustinObjective(r)
	}
	return &renyiObjective{run: r}
}

// approach climbs from the start. Where the order makes that too steep, it comes
// by way of milder orders.
func approach(r *run, goal objective) error {
	x := r.allowedInput(r.start)
	if err := begin(r, goal, x); err != nil || r.done() {
		return err
	}
	orders := ladder(r.alpha)
	if r.region == nil && (r.alpha > 1 || r.upper-r.lower < 10*r.alpha) {
		orders = nil
	}
	if len(orders) == 0 {
		return goal.climb(x, r.limit)
	}
	if r.start != nil {
		if err := goal.climb(x, 25); err != nil || r.done() {
			return err
		}
	}
	var rehearsed objective
	for _, alpha := range orders {
		stage, err := r.rehearsal(alpha, min(alpha, 1/alpha)/100)
		if err != nil {
			return err
		}
		next := newObjective(stage)
		next.follow(rehearsed)
		if err := begin(stage, next, x); err != nil {
			return err
		}
		if err := next.climb(x, stage.limit); err != nil {
			return err
		}
		if rehearsed, r.gradients = next, r.gradients+stage.gradients; stage.input != nil {
			x = slices.Clone(stage.input)
		}
	}
	goal.follow(rehearsed)
	if err := begin(r, goal, x); err != nil {
		return err
	}
	return goal.climb(x, r.limit)
}

// begin makes x an iterate.
func begin(r *run, goal objective, x []float64) error {
	at, err := goal.evaluate(x)
	if err == nil {
		r.record(at.value, goal.certify(nil))
	}
	return err
}

// ladder returns the orders that lead from near 1 to an extreme alpha, without it.
// Towards 0 the Rényi information tends to a largest eigenvalue, which is not
// smooth, and towards ∞ so does the search for the Augustin mean.
func ladder(alpha float64) (orders []float64) {
	const ratio = 4
	for order := max(alpha, 1e-12) * ratio; order < 0.15; order *= ratio {
		orders = append(orders, order)
	}
	for order := min(alpha, 1e12) / ratio; order > 4; order /= ratio {
		orders = append(orders, order)
	}
	slices.Reverse(orders)
	return orders
}
