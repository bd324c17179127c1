package solverlib

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"petz/solverlib/internal/herm"
	"petz/solverlib/internal/simplex"
)

// interior is a primal-dual interior-point method for the most of an objective F
// over inputs x on the working letters, under C·x + slack = 0. Its steps aim at
//
//	∇F + z − Cᵀλ = constant,   x_j·z_j = μ,   slack_i·λ_i = μ,
//
// while μ falls with the duality gap. An equality has no slack, and a free λ.
type interior struct {
	*run
	goal  objective
	steps int // left to take

	x, trial []float64
	at       sample
	letters  []int
	working  []bool
	scores   []float64

	rows          [][]float64 // C
	equality      []bool
	room          []float64 // the slack at the anchor
	slack, lambda []float64
	z             []float64 // by position among the letters
	mu            float64

	hessian, factor []float64
}

// move is a Newton direction.
type move struct{ x, z, slack, lambda []float64 }

func newInterior(r *run, goal objective, x []float64, at sample) *interior {
	s := &interior{run: r, goal: goal, x: x, at: at,
		trial: make([]float64, r.n), working: make([]bool, r.n), scores: make([]float64, r.n)}
	if r.region != nil {
		s.rows, s.equality = r.region.Rows, r.region.Equality
	}
	s.slack, s.lambda = make([]float64, len(s.rows)), make([]float64, len(s.rows))
	copy(s.lambda, r.multipliers)
	s.room = make([]float64, len(s.rows))
	for i, row := range s.rows {
		if !s.equality[i] {
			s.room[i] = -herm.Dot(row, r.region.Anchor)
		}
	}
	return s
}

// solve works on the current letters, and reports whether others must join them.
func (s *interior) solve() (grow bool, err error) {
	if inside, _ := s.score(); !finite(inside) {
		return false, nil
	}
	if err := s.centre(); err != nil {
		return false, err
	}
	pairs := float64(len(s.letters) + len(s.rows))
	reduction, idle := 0.1, 0
	bestGap, bestValue, bestWidth := math.Inf(1), math.Inf(-1), math.Inf(1)
	for ; !s.done() && s.steps > 0; s.steps-- {
		inside, outside := s.score()
		gap := max(inside, 0) + s.infeasibility()
		floor := min(s.aimedWidth()/16, 1e-3)
		if outside > max(floor, s.at.noise/8) && gap < outside/8 {
			return true, nil
		}
		width := s.upper - s.lower
		if idle++; gap < 0.9*bestGap || s.at.value > bestValue+s.at.noise || width < 0.99*bestWidth {
			bestGap, bestValue, bestWidth, idle = min(gap, bestGap), max(s.at.value, bestValue), width, 0
		}
		if idle > 12 || idle > 2 && gap < max(floor, s.at.noise) {
			return outside > max(gap, floor, s.at.noise), nil
		}
		s.mu = min(s.mu, max(reduction*gap, floor, 1e-17)/pairs)

		d, err := s.direction()
		if err != nil || d == nil {
			return false, err
		}
		length, err := s.advance(d)
		if err != nil {
			return false, err
		}
		s.record(s.at.value, s.goal.certify(s.lambda))
		if reduction *= 0.2; length < 0.8 {
			reduction = 0.3
		}
		reduction = max(reduction, 1e-3)
	}
	return false, nil
}

// infeasibility returns how far the input is outside the budgets.
func (s *interior) infeasibility() (sum float64) {
	for i, row := range s.rows {
		excess := herm.Dot(row, s.x)
		if s.equality[i] {
			excess = math.Abs(excess)
		}
		sum += max(excess, 0) * (1 + math.Abs(s.lambda[i]))
	}
	return sum
}

// centre moves inside, only as far as the gap warrants, so that a warm start stays warm.
func (s *interior) centre() (err error) {
	inside, outside := s.score()
	soft := min(s.alpha, 1) // the objective bends over distances of about this
	gap := min(max(max(inside, outside)+s.infeasibility(), s.aimedWidth()), soft)
	s.mu = 0.1 * gap / float64(len(s.letters)+len(s.rows))
	balance := math.Sqrt(s.mu / soft)
	s.retreat()
	for j, working := range s.working {
		if !working {
			s.x[j] = 0
		} else {
			s.x[j] = max(s.x[j], min(s.mu/max(-s.scores[j], balance), s.affordable(j)))
		}
	}
	simplex.Normalise(s.x)
	s.z = s.z[:0]
	for _, j := range s.letters {
		s.z = append(s.z, s.mu/s.x[j])
	}
	for i, row := range s.rows {
		if !s.equality[i] {
			s.slack[i] = max(-herm.Dot(row, s.x), s.mu/max(s.lambda[i], balance))
			s.lambda[i] = max(s.lambda[i], s.mu/s.slack[i])
		}
	}
	s.at, err = s.goal.evaluate(s.x)
	return err
}

// affordable returns a weight at which the letter takes only its share of each budget's room.
func (s *interior) affordable(j int) float64 {
	weight := 1.0
	for i, row := range s.rows {
		if row[j] > 0 && s.room[i] > 0 {
			weight = min(weight, s.room[i]/row[j]/float64(len(s.letters)))
		}
	}
	return weight
}

// retreat cuts an input that is far outside a budget down to what is affordable.
// Newton steps would take several tries for each power of ten.
func (s *interior) retreat() {
	moved := false
	for i, row := range s.rows {
		moved = moved || s.room[i] > 0 && herm.Dot(row, s.x) > 10*s.room[i]
	}
	if moved {
		for j, weight := range s.x {
			s.x[j] = min(weight, s.affordable(j))
		}
		herm.Axpy(s.x, max(0, 1-floats.Sum(s.x)), s.region.Anchor)
	}
}

// direction returns the Newton step, or nil if round-off has left none.
func (s *interior) direction() (*move, error) {
	m := len(s.letters)
	s.hessian, s.factor = resized(s.hessian, m*m), resized(s.factor, m*m)
	if err := s.goal.hessian(s.hessian, s.letters); err != nil {
		return nil, err
	}
	// Adding a constant changes nothing along the simplex, and keeps the matrix definite across it.
	floats.AddConst(min(1, 1/s.alpha), s.hessian)
	barrier := func(i int) float64 { return s.z[i] / s.x[s.letters[i]] }
	if ok, err := s.factorRegularised(s.factor, s.hessian, m, barrier); !ok {
		return nil, err
	}

	d := &move{x: make([]float64, m), z: make([]float64, m), slack: make([]float64, len(s.rows))}
	for i, j := range s.letters {
		d.x[i] = s.scores[j] + s.mu/s.x[j]
	}
	herm.CholeskySolve(s.factor, d.x)
	if ok, err := s.meetConstraints(d); !ok {
		return nil, err
	}
	for i, j := range s.letters {
		d.z[i] = (s.mu-s.z[i]*d.x[i])/s.x[j] - s.z[i]
	}
	for c, slack := range s.slack {
		if !s.equality[c] {
			d.slack[c] = (s.mu-slack*d.lambda[c])/s.lambda[c] - slack
		}
	}
	if !finite(floats.Sum(d.x) + floats.Sum(d.z) + floats.Sum(d.lambda)) {
		return nil, nil
	}
	return d, nil
}

// meetConstraints turns the free step in d.x into one with E·dx − softness·dλ = target,
// where E is the rows of C and then that of Σ x = 1. It solves by the Schur complement.
func (s *interior) meetConstraints(d *move) (bool, error) {
	m, k := len(s.letters), len(s.rows)+1
	constraints := slices.Repeat([]float64{1}, k*m)
	for c, row := range s.rows {
		for i, j := range s.letters {
			constraints[c*m+i] = row[j]
		}
	}
	solved, schur := slices.Clone(constraints), make([]float64, k*k)
	for c := range k {
		herm.CholeskySolve(s.factor, solved[c*m:(c+1)*m])
		herm.Overlaps(schur[c*k:(c+1)*k], constraints, solved[c*m:(c+1)*m])
	}
	softness, targets := make([]float64, k), make([]float64, k)
	for c, row := range s.rows {
		if targets[c] = -herm.Dot(row, s.x); s.equality[c] {
			softness[c] = 1e-9 * schur[c*k+c] // equalities depend on each other, and may disagree by round-off
		} else {
			softness[c], targets[c] = s.slack[c]/s.lambda[c], targets[c]-s.mu/s.lambda[c]
		}
	}
	factor, correction := make([]float64, k*k), make([]float64, k)
	if ok, err := s.factorRegularised(factor, schur, k, func(c int) float64 { return softness[c] }); !ok {
		return false, err
	}
	d.lambda = make([]float64, k)
	for range 3 { // the later rounds take out the round-off of the first
		herm.Overlaps(correction, constraints, d.x)
		for c := range correction {
			correction[c] -= softness[c]*d.lambda[c] + targets[c]
		}
		herm.CholeskySolve(factor, correction)
		for c, change := range correction {
			d.lambda[c] += change
			herm.Axpy(d.x, -change, solved[c*m:])
		}
	}
	return true, nil
}

// advance backtracks on the barrier function, with a penalty for unmet budgets. It returns the length taken.
func (s *interior) advance(d *move) (length float64, err error) {
	length, dual := 1.0, 1.0
	keep := func(limit, value, change float64) float64 { // stops short of the boundary
		if change < 0 {
			return min(limit, -0.995*value/change)
		}
		return limit
	}
	gain := 0.0 // the slope of the merit
	for i, j := range s.letters {
		length, dual = keep(length, s.x[j], d.x[i]), keep(dual, s.z[i], d.z[i])
		gain += (s.at.gradient[j] + s.mu/s.x[j]) * d.x[i]
	}
	penalty := 0.0
	for c, row := range s.rows {
		if !s.equality[c] {
			length, dual = keep(length, s.slack[c], d.slack[c]), keep(dual, s.lambda[c], d.lambda[c])
			gain += s.mu * d.slack[c] / s.slack[c]
		}
		penalty += 2 * math.Abs(s.lambda[c]+d.lambda[c]) * math.Abs(herm.Dot(row, s.x)+s.slack[c])
	}
	gain = max(gain+penalty, 0)

	before := s.at
	for try := 0; ; try++ {
		clear(s.trial)
		barrier := 0.0
		for i, j := range s.letters {
			s.trial[j] = s.x[j] + length*d.x[i]
			barrier += math.Log1p(length * d.x[i] / s.x[j])
		}
		for c, slack := range s.slack {
			if !s.equality[c] {
				barrier += math.Log1p(length * d.slack[c] / slack)
			}
		}
		simplex.Normalise(s.trial)
		if s.at, err = s.goal.evaluate(s.trial); err != nil {
			return 0, err
		}
		rise := s.at.value - before.value + s.mu*barrier + length*penalty
		if rise >= 1e-4*length*gain-before.noise || try == 30 {
			break
		}
		length *= 0.4
	}

	s.x, s.trial = s.trial, s.x
	const stray = 1e8 // how far a product may stray from μ
	for i, j := range s.letters {
		s.z[i] = min(max(s.z[i]+dual*d.z[i], s.mu/s.x[j]/stray), s.mu/s.x[j]*stray)
	}
	for c := range s.rows {
		s.slack[c] += length * d.slack[c]
		s.lambda[c] += dual * d.lambda[c]
	}
	return length, nil
}
