package simplex

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	flat      = 1e-14 // the margin below which a scaled constraint has no inside
	clearCost = 1e-10 // the reduced cost above which it is no round-off
)

// tableau is a linear programme in the simplex method's form. Its columns are the
// letters, a slack for each constraint, the margins, and last the right-hand side.
// Row k, after the k constraints, is Σ p = 1.
type tableau struct {
	rows   [][]float64
	cost   []float64 // the reduced costs
	basic  []int
	banned []bool
}

// findAnchor maximises the margin t in Rows·p + t ≤ 0. If the best margin is 0,
// the reduced costs name slacks or letters that are 0 throughout the region. It
// bans those, and maximises a new margin for all the others, until one is positive.
func (r *Region) findAnchor(ctx context.Context) error {
	t, margin := r.newTableau(), len(r.Allowed)+len(r.Rows)
	if _, err := t.maximise(ctx, margin); err != nil {
		return err
	}
	// Pivots magnify round-off, so each verdict is checked on the rows themselves.
	if r.provedEmpty(t) {
		return ErrEmpty
	}
	r.readAnchor(t, make([]float64, len(r.Allowed)))
	for inside := r.anchorInside(); !inside && r.banTight(t) && margin+2 < len(t.cost); {
		margin++
		raised := r.addMargin(t, margin)
		best, err := t.maximise(ctx, margin)
		if err != nil {
			return err
		}
		floats.Scale(max(best, 0), raised)
		r.readAnchor(t, raised)
		inside = best > 100*flat && r.anchorInside()
	}
	r.Core = slices.DeleteFunc(r.Core, func(j int) bool { return !r.Allowed[j] })
	return nil
}

// provedEmpty reports whether the reduced costs combine the rows into one that no letter meets.
func (r *Region) provedEmpty(t *tableau) bool {
	combined := make([]float64, len(r.Allowed))
	for i, row := range r.Rows {
		floats.AddScaled(combined, max(t.cost[len(combined)+i], 0), row)
	}
	least, _ := r.extremes(combined)
	return least > flat
}

// readAnchor adds the basic letters to what the margin raises all letters by, and makes that the anchor.
func (r *Region) readAnchor(t *tableau, raised []float64) {
	r.Anchor = raised
	for i, j := range t.basic {
		if j < len(r.Allowed) && r.Allowed[j] {
			r.Anchor[j] += max(0, t.rows[i][len(t.cost)-1])
			if !slices.Contains(r.Core, j) {
				r.Core = append(r.Core, j)
			}
		}
	}
	Normalise(r.Anchor)
}

func (r *Region) anchorInside() bool {
	for i, row := range r.Rows {
		if !r.Equality[i] && floats.Dot(row, r.Anchor) > -flat {
			return false
		}
	}
	return true
}

// newTableau shifts the first margin by 2, which makes any single letter a feasible start.
func (r *Region) newTableau() *tableau {
	n, k := len(r.Allowed), len(r.Rows)
	width := n + k + (k + 3) + 1
	t := &tableau{cost: make([]float64, width), basic: make([]int, k+1), banned: make([]bool, width)}
	for i := range k + 1 {
		row := make([]float64, width)
		if i < k {
			copy(row, r.Rows[i])
			row[n+i], row[n+k], row[width-1], t.basic[i] = 1, 1, 2, n+i
		} else {
			floats.AddConst(1, row[:n])
			row[width-1] = 1
		}
		t.rows = append(t.rows, row)
	}
	for j, allowed := range r.Allowed {
		t.banned[j] = !allowed
	}
	t.pivot(k, slices.Index(r.Allowed, true))
	return t
}

// banTight records the face that the reduced costs describe, and reports whether it is new.
func (r *Region) banTight(t *tableau) (found bool) {
	n := len(r.Allowed)
	f := face{weights: make([]float64, len(r.given))}
	for i := range r.Rows {
		if math.Abs(t.cost[n+i]) > clearCost {
			f.weights[r.index[i]] = t.cost[n+i] / r.Scales[i]
		}
	}
	for column, cost := range t.cost[:len(t.cost)-1] {
		if t.banned[column] || cost <= clearCost {
			continue
		}
		t.banned[column], found = true, true
		if column < n {
			r.Allowed[column], f.letters = false, append(f.letters, column)
		} else if column < n+len(r.Rows) {
			r.Equality[column-n] = true
		}
	}
	r.addFace(f)
	return found
}

// addMargin fills a column that raises every letter and slack not yet banned.
func (r *Region) addMargin(t *tableau, margin int) []float64 {
	n := len(r.Allowed)
	raise := make([]float64, n+len(r.Rows))
	for column := range raise {
		if !t.banned[column] {
			raise[column] = 1
		}
	}
	Normalise(raise[:n])
	for _, row := range t.rows {
		row[margin] = floats.Dot(row[:len(raise)], raise)
	}
	return raise[:n]
}

// maximise returns the most that the variable of the column can be.
func (t *tableau) maximise(ctx context.Context, goal int) (float64, error) {
	last := len(t.cost) - 1
	clear(t.cost)
	t.cost[goal] = -1
	for step := range 10_000 + 100*len(t.rows) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		// The steepest column is quick. The first one, Bland's rule, cannot cycle.
		enter, steepest := -1, -flat
		for column, cost := range t.cost[:last] {
			if !t.banned[column] && cost < steepest {
				if enter, steepest = column, cost; step > 50*len(t.rows) {
					break
				}
			}
		}
		if enter < 0 {
			return t.cost[last], nil
		}
		leave, least := -1, 0.0
		for i, row := range t.rows {
			if row[enter] > 1e-12 {
				ratio := max(row[last], 0) / row[enter]
				if leave < 0 || ratio < least || ratio == least && t.basic[i] < t.basic[leave] {
					leave, least = i, ratio
				}
			}
		}
		if leave < 0 {
			t.cost[enter] = 0 // the programme is bounded, so that cost was round-off
			continue
		}
		t.pivot(leave, enter)
	}
	return 0, errors.New("the budgets are too close to dependent to tell whether an input meets them")
}

func (t *tableau) pivot(leave, enter int) {
	lead := t.rows[leave]
	floats.Scale(1/lead[enter], lead)
	lead[enter], t.basic[leave] = 1, enter
	for i, row := range t.rows {
		if i != leave {
			floats.AddScaled(row, -row[enter], lead)
		}
	}
	floats.AddScaled(t.cost, -t.cost[enter], lead)
}
