package solverlib

import (
	"slices"
)

// auto maximises the Rényi information by projected gradients and then Newton
// steps, or under budgets the Augustin information by Newton steps.
func auto(r *run) error {
	goal := newObjective(r)
	return goal.finish(r.idle(approach(r, goal)))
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
	orders := ladder(r.alpha)
	if err := begin(r, goal, x); err != nil || r.done() {
		return err
	}
	if len(orders) == 0 || r.region == nil && r.alpha > 1 || r.alpha < 1 && r.upper-r.lower < 10*r.alpha {
		return goal.climb(x, r.limit)
	}
	if r.start != nil && searchable(r.alpha) {
		if err := goal.climb(slices.Clone(x), 25); err != nil || r.done() {
			return err
		}
	}
	var rehearsed objective
	for _, alpha := range orders {
		stage, err := r.rehearsal(alpha)
		if err != nil {
			return err
		}
		next := newObjective(stage)
		next.follow(rehearsed)
		if err = begin(stage, next, x); err == nil {
			err = next.climb(x, stage.limit)
		}
		if r.adopt(stage); err != nil {
			return err
		}
		if rehearsed = next; stage.input != nil {
			x = slices.Clone(stage.input)
		}
		if !searchable(r.alpha) || alpha == orders[len(orders)-1] {
			goal.follow(rehearsed)
			if err := begin(r, goal, x); err != nil || r.done() {
				return err
			}
		}
	}
	if !searchable(r.alpha) {
		return nil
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
