package solverlib

import (
	"cmp"
	"math"
	"slices"

	"petz/solverlib/internal/herm"
	"petz/solverlib/internal/memory"
	"petz/solverlib/internal/oracle"
	"petz/solverlib/internal/simplex"
)

// newton maximises from x by interior-point steps on a working set of letters. An
// optimal input needs at most d² letters, and one more for each budget. The set
// takes in the letters that break the upper bound, and sheds those far below it.
func newton(r *run, goal objective, x []float64, steps int) error {
	at, err := goal.evaluate(x)
	if err != nil {
		return err
	}
	s := newInterior(r, goal, x, at)
	s.steps = steps
	s.choose(nil)
	for round := 0; !r.done(); round++ {
		if memory.Check("a Newton step", newtonBytes(r.oracle, len(s.letters), len(s.letters))) != nil {
			return nil
		}
		grow, err := s.solve()
		if err != nil {
			return err
		}
		if !grow {
			break
		}
		s.choose(s.survivors(round))
	}
	return s.purge()
}

// mostLetters is the largest working set to start with.
func mostLetters(o *oracle.Oracle) int { return max(48, 2*o.Width()) }

// score sets the scores to the gradient less the prices of the budgets and less
// the level of the current input. It returns the highest in and outside the working set.
func (s *interior) score() (inside, outside float64) {
	copy(s.scores, s.at.gradient)
	for i, row := range s.rows {
		herm.Axpy(s.scores, -s.lambda[i], row)
	}
	level := herm.Dot(s.x, s.at.gradient)
	inside, outside = math.Inf(-1), math.Inf(-1)
	for j := range s.scores {
		s.scores[j] -= level
		switch {
		case s.working[j]:
			inside = max(inside, s.scores[j])
		case s.region == nil || s.region.Allowed[j]:
			outside = max(outside, s.scores[j])
		}
	}
	return inside, outside
}

// survivors returns the working letters to keep. Late rounds keep all, so that the rounds end.
func (s *interior) survivors(round int) []int {
	_, outside := s.score()
	return slices.DeleteFunc(slices.Clone(s.letters), func(j int) bool {
		return round < 40 && s.scores[j] < -2*outside && s.x[j] < min(s.alpha, 1)*1e-3
	})
}

// choose makes the working set of the kept letters, or for nil of the weightiest, and the best of the rest.
func (s *interior) choose(kept []int) {
	s.score()
	var rest []int
	for j := range s.n {
		if s.region == nil || s.region.Allowed[j] {
			rest = append(rest, j)
		}
	}
	// Up to some size, more letters cost less than another round.
	room := 16
	for room < len(rest) && newtonCost(s.oracle, 2*room, 2*room) < s.oracle.GradientCost()+20_000 {
		room *= 2
	}
	if kept == nil {
		kept = slices.DeleteFunc(slices.Clone(rest), func(j int) bool { return s.x[j] == 0 })
		if len(kept) > roughLetters && mostLetters(s.oracle) > roughLetters && s.upper-s.lower > 1e-6 {
			kept = s.thin(kept)
		}
		kept = highest(kept, mostLetters(s.oracle), func(j int) float64 { return s.x[j] * (1 + 1e-6*s.scores[j]) })
	}
	if s.region != nil {
		kept = append(kept, s.region.Core...)
	}
	clear(s.working)
	for _, j := range kept {
		s.working[j] = true
	}
	rest = slices.DeleteFunc(rest, func(j int) bool { return s.working[j] })
	// The best letters tend to be neighbours, so some more are spread over all that break the bound.
	count := max(room-len(kept), 8, len(kept)/4)
	spread(rest, max(4, len(kept)/4), func(j int) float64 { return max(s.scores[j], 0) }, func(j int) { s.working[j] = true })
	for _, j := range highest(rest, count, func(j int) float64 { return s.scores[j] }) {
		s.working[j] = true
	}
	s.letters = s.letters[:0]
	for j, working := range s.working {
		if working {
			s.letters = append(s.letters, j)
		}
	}
}

// roughLetters is how many letters of a rough input to start from. Where
// first-order steps stall, most of those in use are near copies of each other.
const roughLetters = 256

// thin replaces the input by one of like shape on fewer letters, and returns those.
func (s *interior) thin(letters []int) (kept []int) {
	clear(s.trial)
	spread(letters, roughLetters, func(j int) float64 { return s.x[j] }, func(j int) {
		if s.trial[j] == 0 {
			kept = append(kept, j)
		}
		s.trial[j] += 1.0 / roughLetters
	})
	s.x, s.trial = s.trial, s.x
	return kept
}

// spread picks count times among the letters, at even intervals of their summed weights.
func spread(letters []int, count int, weight func(int) float64, pick func(int)) {
	total := 0.0
	for _, j := range letters {
		total += weight(j)
	}
	if !(total > 0 && finite(total)) {
		return
	}
	due := 0.5
	for _, j := range letters {
		for due -= weight(j) / total * float64(count); due < 0; due++ {
			pick(j)
		}
	}
}

// highest reorders the letters, and returns the count of them with the highest keys.
func highest(letters []int, count int, key func(int) float64) []int {
	order := func(a, b int) int { return cmp.Or(cmp.Compare(key(b), key(a)), a-b) }
	if len(letters) <= count {
		return letters
	}
	// Whenever the candidates have doubled, the lower half goes, and sets the bar.
	kept, bar := letters[:0], math.Inf(-1)
	for _, j := range letters {
		if key(j) > bar {
			if kept = append(kept, j); len(kept) == 2*count {
				slices.SortFunc(kept, order)
				kept, bar = kept[:count], key(kept[count-1])
			}
		}
	}
	slices.SortFunc(kept, order)
	return kept[:min(count, len(kept))]
}

// purge tries the input without the traces that the barrier leaves on unused letters.
func (s *interior) purge() error {
	if s.spent() {
		return nil
	}
	s.score()
	x, changed := slices.Clone(s.x), false
	for _, j := range s.letters {
		if x[j] < 1e-6 && x[j] < -s.scores[j] {
			x[j], changed = 0, true
		}
	}
	if !changed {
		return nil
	}
	simplex.Normalise(x)
	// The cleaner input may prove a little less, so long as that is enough.
	proven := s.lower
	enough := min(proven, s.upper-s.aimedWidth())
	s.lower = enough
	_, err := s.goal.evaluate(x)
	if err == nil {
		s.goal.certify(s.lambda)
	}
	if s.lower == enough {
		s.lower = proven
	}
	return err
}
