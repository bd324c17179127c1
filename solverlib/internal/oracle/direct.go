package oracle

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"petz/solverlib/internal/herm"
)

// direct evaluates by forming S and diagonalising it. With x = S/λ_max(S), it
// takes the overlap o_j of each W_j^α with one function T of S:
//
//	away from α = 1:  T = x^(β/α)        o_j = Tr[W_j^α T]              D_j = log Z − log(o_j)/β
//	near α = 1:       T = (Q^β − 1)/β    o_j = Tr[W_j^α T] + excess_j   D_j = −log(1 + β·o_j)/β
//
// where Z = Tr x^(1/α). Any state Q gives an upper bound, so an error in S cannot
// make that bound false: only the error in o_j counts there.
type direct struct {
	o     *Oracle
	eigen *herm.Eigen // nil for a classical channel

	top      float64   // λ_max(S)
	floored  bool      // some eigenvalue of x was raised, or is zero
	logs     []float64 // log x, after that
	mass     []float64 // x^(1/α)
	total    float64   // Z
	function []float64 // the eigenvalues of T
	packed   []float64 // T
	overlaps []float64

	information, informationError float64

	unit               float64 // the relative round-off in S
	absolute, relative float64 // the round-off in o_j is absolute + relative·|o_j|
}

func newDirect(o *Oracle) *direct {
	e := &direct{o: o, logs: make([]float64, o.rank), mass: make([]float64, o.rank),
		function: make([]float64, o.rank), overlaps: make([]float64, o.n)}
	if o.rows == nil {
		e.eigen = herm.NewEigen(o.rank)
	}
	if o.spectra != nil {
		e.packed = make([]float64, o.width)
	}
	return e
}

// factor computes I_R and the eigenvalues of Q and T.
func (e *direct) factor(ctx context.Context, m *Mixture, vectors bool) error {
	o, values := e.o, m.sum
	if err := ctx.Err(); err != nil {
		return err
	}
	if e.eigen != nil {
		e.eigen = e.eigen.WithContext(ctx)
		factor := e.eigen.FactorValues
		if vectors {
			factor = e.eigen.Factor
		}
		if err := factor(m.sum); err != nil {
			return err
		}
		values = e.eigen.Values
	}
	e.unit, e.top = o.unit+ulp*float64(m.roundings)/4, floats.Max(values)

	floor := 4 * ulp
	if e.eigen == nil {
		floor = math.Pow(leastMass, max(o.alpha, 1))
	}
	e.floored = floats.Min(values) < floor*e.top
	total := e.spread(values, 0)
	e.setInformation(m, values, total)
	if e.total = total; e.floored {
		e.total = e.spread(values, floor)
	}

	logTotal := math.Log(e.total)
	for a, l := range e.logs {
		if o.near {
			e.function[a] = grow(o.beta, l/o.alpha-logTotal)
		} else {
			e.function[a] = o.beta * l / o.alpha
		}
	}
	if !o.near {
		herm.Exp(e.function, e.function)
	}
	e.boundErrors(values, total)
	return nil
}

// spread sets logs and mass from the eigenvalues of S, and returns the sum of mass.
func (e *direct) spread(values []float64, floor float64) float64 {
	for a, value := range values {
		e.logs[a] = max(value/e.top, floor)
	}
	herm.Log(e.logs, e.logs)
	for a, l := range e.logs {
		e.mass[a] = l / e.o.alpha
	}
	herm.Exp(e.mass, e.mass)
	return floats.Sum(e.mass)
}

func (e *direct) setInformation(m *Mixture, values []float64, total float64) {
	o, logTop := e.o, math.Log(e.top)
	if !o.near {
		e.information = -(o.alpha*math.Log(total) + logTop) / o.beta
		return
	}
	// (f − 1)/β, from Tr S = 1 + β·q·excess and s^(1/α) = s·s^(β/α).
	sum := herm.Dot(m.Weights, o.excess)
	for a, value := range values {
		if value > 0 {
			sum += value * grow(o.beta, (e.logs[a]+logTop)/o.alpha)
		}
	}
	e.information = -o.alpha * shrink(o.beta, sum)
}

// boundErrors takes each computed matrix to be off by unit times its Frobenius norm,
// and each classical sum, whose terms have one sign, by unit times its value.
func (e *direct) boundErrors(values []float64, total float64) {
	o := e.o
	sensitivity := 1.0 // of the information to a relative error in S
	e.absolute, e.relative = 0, o.unit
	if e.eigen != nil {
		size := math.Sqrt(herm.Dot(e.function, e.function))
		// Above α = 1, the power magnifies the round-off of the state's eigenvalues.
		e.absolute = o.unit * o.norm * size * max(1, o.alpha/2)
		sensitivity = math.Sqrt(herm.Dot(values, values)) * size
		if !o.near {
			sensitivity *= max(1, o.alpha) / (e.top * total)
		}
	}
	scale := 1 + math.Abs(e.information)
	if o.near {
		e.absolute += 2 * o.unit * (1 + o.entropy)
		e.informationError = e.unit * (sensitivity + 2*(scale+o.entropy)) * math.Exp(max(0, o.beta)*e.information/o.alpha)
	} else {
		e.informationError = e.unit * (sensitivity/math.Abs(o.beta) + scale)
	}
}

func (e *direct) evaluate(ctx context.Context, m *Mixture) error {
	if err := e.factor(ctx, m, true); err != nil {
		return err
	}
	e.takeOverlaps()
	return nil
}

func (e *direct) takeOverlaps() {
	switch o := e.o; {
	case o.rows != nil:
		herm.Overlaps(e.overlaps, o.powers, e.function)
	case o.kets != nil:
		o.kets.Overlaps(e.overlaps, e.eigen, e.function)
	default:
		e.eigen.Apply(e.packed, e.function)
		herm.Overlaps(e.overlaps, o.powers, e.packed)
	}
	if e.o.near {
		herm.Axpy(e.overlaps, 1, e.o.excess)
	}
}

// ratioScale returns the c in γ_j = c·o_j, or near α = 1 in γ_j = c·(1 + β·o_j).
func (e *direct) ratioScale() float64 {
	if e.o.near {
		return math.Exp(e.o.beta * e.information)
	}
	return math.Exp(e.o.beta * (e.information - math.Log(e.total)))
}

// slopes writes (1 − γ_j)/β, and returns the round-off of one where γ_j is about 1.
func (e *direct) slopes(dst []float64) float64 {
	beta, scale := e.o.beta, e.ratioScale()
	offset, factor := 1/beta, -scale/beta
	if e.o.near {
		offset, factor = -grow(beta, e.information), -scale
	}
	for j, overlap := range e.overlaps {
		dst[j] = offset + factor*overlap
	}
	return math.Abs(factor)*e.absolute + math.Abs(offset)*e.relative
}

// divergence returns the D_j of an overlap. D_j falls as o_j grows, except at α > 1 away from 1.
func (e *direct) divergence(overlap, logTotal float64) float64 {
	if e.o.near {
		return -shrink(e.o.beta, overlap)
	}
	return logTotal - math.Log(max(overlap, 0))/e.o.beta
}

func (e *direct) rising() bool { return !e.o.near && e.o.beta < 0 }

func (e *direct) ceiling(overlap, logTotal float64) float64 {
	slack := e.absolute + e.relative*math.Abs(overlap)
	if !e.rising() {
		slack = -slack
	}
	divergence := e.divergence(overlap+slack, logTotal)
	return divergence + e.o.unit*(1+math.Abs(divergence))
}

func (e *direct) Upper() float64 {
	if e.rising() {
		return e.ceiling(floats.Max(e.overlaps), math.Log(e.total))
	}
	return e.ceiling(floats.Min(e.overlaps), math.Log(e.total))
}

func (e *direct) Ceilings(dst []float64) {
	logTotal := math.Log(e.total)
	for j, overlap := range e.overlaps {
		dst[j] = e.ceiling(overlap, logTotal)
	}
}

// leastOverlap stands in for an overlap that round-off or underflow has swallowed.
func (e *direct) leastOverlap() float64 { return max(e.absolute, 1e-150) }

func (e *direct) Divergences(dst []float64) {
	if e.o.near {
		for j, overlap := range e.overlaps {
			dst[j] = -shrink(e.o.beta, overlap)
		}
		return
	}
	least, logTotal := e.leastOverlap(), math.Log(e.total)
	for j, overlap := range e.overlaps {
		dst[j] = max(overlap, least)
	}
	herm.Log(dst, dst)
	for j, l := range dst {
		dst[j] = logTotal - l/e.o.beta
	}
}

// ratio returns γ_j, given ratioScale.
func (e *direct) ratio(j int, scale float64) float64 {
	if e.o.near {
		return scale * (1 + e.o.beta*e.overlaps[j])
	}
	return scale * max(e.overlaps[j], e.leastOverlap())
}

func (e *direct) Center() Center {
	values := slices.Clone(e.mass)
	floats.Scale(1/e.total, values)
	if e.eigen == nil {
		return Center{Diagonal: values}
	}
	return e.o.newCenter(values, e.eigen.Spectrum(e.o.rank).Vector)
}
