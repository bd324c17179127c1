package simd

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func exactly(x float64) *big.Float { return big.NewFloat(x).SetPrec(160) }

// exactExp sums the series at x/2²⁰ and squares twenty times.
func exactExp(x *big.Float) *big.Float {
	small, sum := exactly(0).SetMantExp(x, -20), exactly(1)
	for k := 14.0; k > 0; k-- {
		sum.Mul(sum, small).Quo(sum, exactly(k)).Add(sum, exactly(1))
	}
	for range 20 {
		sum.Mul(sum, sum)
	}
	return sum
}

// exactLog refines a first guess by Newton's method: y ← y + x·exp(−y) − 1.
func exactLog(x float64) *big.Float {
	y := exactly(math.Log2(x) * math.Ln2)
	for range 2 {
		step := exactExp(exactly(0).Neg(y))
		y.Add(y, step.Mul(step, exactly(x)).Sub(step, exactly(1)))
	}
	return y
}

func ulps(got float64, want *big.Float) float64 {
	nearest, _ := want.Float64()
	if math.IsNaN(got) {
		return math.Inf(1)
	}
	if math.IsInf(nearest, 0) && got == nearest {
		return 0
	}
	ulp := math.Nextafter(math.Abs(nearest), math.Inf(1)) - math.Abs(nearest)
	miss := exactly(got)
	distance, _ := miss.Sub(miss, want).Quo(miss, exactly(min(ulp, math.MaxFloat64))).Float64()
	return math.Abs(distance)
}

// expectAccurate allows the assembly an ulp, and the plain path what package math needs.
func expectAccurate(t *testing.T, name string, f func(dst, x []float64), x []float64, exact func(float64) *big.Float, plainUlps float64) {
	t.Helper()
	want, got := make([]*big.Float, len(x)), make([]float64, len(x))
	for i, v := range x {
		want[i] = exact(v)
	}
	EachPath(func(p Path) {
		limit := 1.0
		if p == Plain {
			limit = plainUlps
		}
		f(got, x)
		for i, v := range x {
			if miss := ulps(got[i], want[i]); !(miss <= limit) {
				t.Errorf("%v: %s(%v) = %v is off by %.3g ulps", p, name, v, got[i], miss)
				return
			}
		}
	})
}

func TestElementaryFunctionsAreAccurate(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	exponents := []float64{0, 1e-300, 709.78, 709.79, -708.4, -745.1, -745.2}
	positives := []float64{5e-324, 0x1p-1022, math.MaxFloat64, math.Sqrt2, math.Sqrt2 / 2, 2}
	for range 200 {
		exponents = append(exponents, rng.NormFloat64(), 1460*rng.Float64()-750, 1e-8*rng.NormFloat64())
		positives = append(positives, 3*rng.Float64(), 1+1e-9*rng.NormFloat64(), math.Ldexp(1+rng.Float64(), rng.IntN(2096)-1074))
	}
	expectAccurate(t, "exp", Exp, exponents, func(x float64) *big.Float { return exactExp(exactly(x)) }, 2)
	expectAccurate(t, "log", Log, positives, exactLog, 2)
	for _, a := range []float64{1e-9, 0.1, 0.6, 1, 1 / 0.6, -0.4, 20} {
		expectAccurate(t, "pow", func(dst, x []float64) { Pow(dst, x, a) }, positives, func(x float64) *big.Float {
			y := exactLog(x)
			return exactExp(y.Mul(y, exactly(a)))
		}, 5+math.Abs(a))
	}
}

func TestElementaryFunctionsAtTheirLimits(t *testing.T) {
	inf, nan := math.Inf(1), math.NaN()
	power := func(a float64) func(dst, x []float64) { return func(dst, x []float64) { Pow(dst, x, a) } }
	edges := []float64{0, -1, 1, inf, nan, -inf}
	EachPath(func(p Path) {
		for _, c := range []struct {
			f       func(dst, x []float64)
			x, want []float64
		}{
			{Exp, []float64{0, -inf, inf, nan, 1e300, -1e300}, []float64{1, 0, inf, nan, inf, 0}},
			{Log, edges, []float64{-inf, nan, 0, inf, nan, nan}},
			{power(0.5), edges, []float64{0, 0, 1, inf, nan, 0}},
			{power(-2), edges, []float64{0, 0, 1, 0, nan, 0}},
			{power(0), edges[:4], []float64{0, 0, 1, 1}},
			{power(inf), []float64{0.5, 1, 2}, []float64{0, 1, inf}},
			{power(1e308), []float64{1e-9, 0.5, 1, 2, 1e9}, []float64{0, 0, 1, inf, inf}},
		} {
			got := make([]float64, len(c.x))
			c.f(got, c.x)
			for i, want := range c.want {
				if got[i] != want && (!math.IsNaN(want) || !math.IsNaN(got[i])) {
					t.Errorf("%v: %v gives %v, want %v", p, c.x, got, c.want)
					break
				}
			}
		}
	})
}
