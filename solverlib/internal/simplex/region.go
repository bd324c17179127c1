package simplex

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"petz/solverlib/internal/herm"
)

// ErrEmpty reports constraints that no distribution meets.
var ErrEmpty = errors.New("no distribution meets the constraints")

// Region is the distributions p with Rows[i]·p ≤ 0 for every i.
type Region struct {
	Rows     [][]float64 // the constraints that can bind, scaled to entries of at most 1
	Scales   []float64   // what each was divided by
	Equality []bool      // the row is 0 throughout the region
	Allowed  []bool      // some distribution in the region uses the letter
	Anchor   []float64   // a distribution in the region, strictly inside every row that is no equality
	Core     []int       // a few letters that are enough to reach the region

	given [][]float64 // all the constraints, unscaled
	index []int       // of each of Rows among them
	// Each face is a combination of the given rows that is 0 on the letters still
	// allowed when it was found, but for those that it rules out.
	faces []face
	leak  float64 // the most mass that the letters ruled out can have in truth
}

type face struct {
	weights []float64
	letters []int
}

// Whole returns the region of all distributions on n letters.
func Whole(n int) *Region {
	return &Region{Allowed: slices.Repeat([]bool{true}, n), Anchor: Uniform(n)}
}

// NewRegion analyses constraints on n letters.
func NewRegion(ctx context.Context, given [][]float64, n int) (*Region, error) {
	r := &Region{given: given, Allowed: slices.Repeat([]bool{true}, n)}
	if err := r.dropForcedLetters(); err != nil {
		return nil, err
	}
	for i, row := range given {
		if least, most := r.extremes(row); most > 0 {
			scale := max(most, -least)
			scaled := make([]float64, n)
			for j, x := range row {
				if r.Allowed[j] {
					scaled[j] = x / scale
				}
			}
			r.Rows, r.Scales, r.index = append(r.Rows, scaled), append(r.Scales, scale), append(r.index, i)
		}
	}
	r.Equality = make([]bool, len(r.Rows))
	if len(r.Rows) > 1 {
		return r, r.findAnchor(ctx)
	}
	cheapest := slices.Index(r.Allowed, true)
	if len(r.Rows) == 1 {
		cheapest = floats.MinIdx(r.Rows[0])
	}
	r.Anchor, r.Core = make([]float64, n), []int{cheapest}
	r.Anchor[cheapest] = 1
	return r, nil
}

func (r *Region) extremes(row []float64) (least, most float64) {
	least, most = math.Inf(1), math.Inf(-1)
	for j, x := range row {
		if r.Allowed[j] {
			least, most = min(least, x), max(most, x)
		}
	}
	return least, most
}

// dropForcedLetters rules out the letters that a single row leaves no mass for, or
// next to none. That also keeps a prohibitive cost from swamping the others in its row.
func (r *Region) dropForcedLetters() error {
	const prohibitive = 1e13
	for i := 0; i < len(r.given); i++ {
		least, most := r.extremes(r.given[i])
		if least > 0 {
			return ErrEmpty
		}
		if most <= -least*prohibitive {
			continue
		}
		f := face{weights: make([]float64, len(r.given))}
		f.weights[i] = 1
		for j, x := range r.given[i] {
			if r.Allowed[j] && x > -least*prohibitive {
				r.Allowed[j], f.letters = false, append(f.letters, j)
			}
		}
		r.addFace(f)
		i = -1
	}
	return nil
}

// addFace notes a face whose letters have just been ruled out, and the mass that they could have had.
func (r *Region) addFace(f face) {
	r.faces = append(r.faces, f)
	combined := make([]float64, len(r.Allowed))
	for i, row := range r.given {
		floats.AddScaled(combined, f.weights[i], row)
	}
	least, _ := r.extremes(combined)
	price := math.Inf(1)
	for _, j := range f.letters {
		price = min(price, combined[j])
	}
	if least < 0 {
		r.leak = min(r.leak-least/max(price, 0), 1)
	}
}

// Repair writes a distribution in the region that is at least kept·p in every entry,
// with kept close to 1 if p is close to the region. It reports false if it finds none.
func (r *Region) Repair(dst, p []float64) (kept float64, ok bool) {
	copy(dst, p)
	kept = 1
	for try := 0; !r.meetsEqualities(dst); try++ {
		if kept *= r.tilt(dst); try == 3 || !(kept > 0) {
			return 0, false
		}
	}
	own := 1.0 // the share of the blend that is not the anchor
	for i, row := range r.Rows {
		if excess, size := spend(row, dst); !r.Equality[i] && excess > -0x1p-50*size {
			room := max(0, -herm.Dot(row, r.Anchor))
			own = min(own, room/(room+excess+0x1p-50*size))
		}
	}
	herm.Combine(dst, own, dst, 1-own, r.Anchor)
	return kept * own, true
}

// spend returns row·p, and the size that its round-off is relative to.
func spend(row, p []float64) (sum, size float64) {
	for j, x := range row {
		size += math.Abs(x) * p[j]
	}
	return herm.Dot(row, p), size
}

func (r *Region) meetsEqualities(p []float64) bool {
	for i, row := range r.Rows {
		if r.Equality[i] {
			if excess, size := spend(row, p); math.Abs(excess) > min(flat, 1e-11*size) {
				return false
			}
		}
	}
	return true
}

// tilt multiplies p by the 1 − Σ c_i·row_i that meets the equalities, and returns the least factor.
func (r *Region) tilt(p []float64) float64 {
	var rows [][]float64
	for i, row := range r.Rows {
		if r.Equality[i] {
			rows = append(rows, row)
		}
	}
	k, factors := len(rows), make([]float64, len(p))
	gram, c := make([]float64, k*k), make([]float64, k)
	for i, row := range rows {
		floats.MulTo(factors, row, p)
		for l, other := range rows {
			gram[i*k+l] = herm.Dot(factors, other)
		}
		// The equalities depend on each other, since together they are what makes them equalities.
		gram[i*k+i], c[i] = gram[i*k+i]*(1+1e-10)+1e-300, floats.Sum(factors)
	}
	if !herm.Cholesky(gram, k) {
		return 0
	}
	herm.CholeskySolve(gram, c)
	for j := range factors {
		factors[j] = 1
		for i, row := range rows {
			if p[j] > 0 {
				factors[j] -= c[i] * row[j]
			}
		}
	}
	floats.Mul(p, factors)
	total := floats.Sum(p)
	floats.Scale(1/total, p)
	return max(floats.Min(factors), 0) / total
}

// Dual returns the most of scores[j] − Σ_i multipliers[i]·Rows[i][j] over the
// allowed letters, rounded up. If the scores are divergences from one state, and only
// equalities have negative multipliers, that bounds the information in the region.
func (r *Region) Dual(scores, multipliers []float64) float64 {
	bound := math.Inf(-1)
	for j, score := range scores {
		if !r.Allowed[j] {
			continue
		}
		for i, row := range r.Rows {
			price := multipliers[i] * row[j]
			score -= price - 0x1p-50*math.Abs(price)
		}
		bound = max(bound, score)
	}
	for i, equality := range r.Equality {
		if equality { // which an input meets only to round-off
			bound += math.Abs(multipliers[i]) * flat
		}
	}
	if r.leak > 0 {
		bound += r.leakGain(multipliers)
	}
	return bound
}

// leakGain bounds what the letters ruled out could add: the information in their
// mass, and the price of the room that they would free in other rows.
func (r *Region) leakGain(multipliers []float64) float64 {
	gain := 1 + math.Log(float64(len(r.Allowed))) - math.Log(r.leak)
	for i, multiplier := range multipliers {
		if row := r.given[r.index[i]]; multiplier > 0 {
			gain -= multiplier * floats.Min(row) / r.Scales[i]
		} else if multiplier < 0 {
			gain -= multiplier * floats.Max(row) / r.Scales[i]
		}
	}
	return r.leak * gain
}

// Multipliers turns those of Rows into non-negative ones for the given
// constraints, under which the letters that are ruled out obey the bound too.
func (r *Region) Multipliers(scores, multipliers []float64, bound float64) []float64 {
	all := make([]float64, len(r.given))
	for i, multiplier := range multipliers {
		all[r.index[i]] = multiplier / r.Scales[i]
	}
	for _, f := range slices.Backward(r.faces) {
		amount := 0.0
		for i, weight := range f.weights {
			if weight > 0 {
				amount = max(amount, -all[i]/weight)
			}
		}
		for _, j := range f.letters {
			excess, price := scores[j]-bound, 0.0
			for i, row := range r.given {
				excess -= all[i] * row[j]
				price += f.weights[i] * row[j]
			}
			if price > 0 {
				amount = max(amount, excess/price)
			}
		}
		for i, weight := range f.weights {
			if weight != 0 {
				all[i] += amount * weight
			}
		}
	}
	for i, multiplier := range all {
		if all[i] = max(multiplier, 0); math.IsNaN(multiplier) {
			all[i] = math.Inf(1)
		}
	}
	return all
}
