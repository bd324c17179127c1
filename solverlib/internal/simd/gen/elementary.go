package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
)

const (
	ln2High = 0x1.62e42feep-1 // short, so that its product with an exponent is exact
	ln2Low  = math.Ln2 - ln2High
	rounder = 0x1.8p52 // adding it leaves the nearest integer in the low bits
)

// elementwise emits dst[i] = f(x[i]).
func elementwise(dst string, f func(vec) vec) {
	to, from, i := pointer(dst), pointer("x"), clone(imm(0))
	sweep(i, length("x"), func(s span) { s.store(index(to, i, 0), f(s.load(index(from, i, 0)))) })
}

func signedRoots() {
	elementwise("x", func(x vec) vec { return apply(b.VORPD, root(magnitude(x)), signOf(x)) })
}

func exp() { elementwise("dst", func(x vec) vec { return expOfSum(x, nil) }) }

func logarithm() {
	elementwise("dst", func(x vec) vec {
		y, _ := logAsSum(x)
		y = choose(x, notLess, constant(math.Inf(1)), x, y)
		y = choose(x, equal, zero(), constant(math.Inf(-1)), y)
		return choose(x, less, zero(), constant(math.NaN()), y)
	})
}

func pow() {
	a := float("a")
	elementwise("dst", func(x vec) vec {
		high, low := logAsSum(x)
		high = choose(x, notLess, constant(math.Inf(1)), x, high)
		y := mul(high, a)
		rest := load(y)
		b.VFMSUB231PD(a, high, rest)
		addMul(rest, low, a)
		// Where the result overflows or vanishes, the correction may be huge or NaN.
		rest = choose(mul(y, y), less, constant(1e6), rest, zero())
		return choose(x, lessOrEqual, zero(), zero(), expOfSum(y, rest))
	})
}

// polynomial evaluates Σ c(k)·x^k over k ≤ degree by Horner's rule.
func polynomial(x vec, degree int, c func(k int) float64) vec {
	p := constant(c(degree))
	for k := degree - 1; k >= 0; k-- {
		b.VFMADD213PD(constant(c(k)), x, p)
	}
	return p
}

// expOfSum returns exp(x + low) = 2^k·exp r, with |r| ≤ ln2/2. low may be nil.
func expOfSum(x, low vec) vec {
	// VMINPD and VMAXPD pass on a NaN in their second operand.
	x = apply(b.VMAXPD, constant(-750), apply(b.VMINPD, constant(750), x))
	k := sub(addMul(constant(rounder), x, constant(math.Log2E)), constant(rounder))
	rHigh, rLow := subMul(x, k, constant(ln2High)), mul(k, constant(-ln2Low))
	if low != nil {
		rLow = add(rLow, low)
	}
	r := add(rHigh, rLow)
	series := polynomial(r, 11, func(k int) float64 { return 1 / math.Gamma(float64(k+3)) })
	y := add(add(addMul(rLow, mul(r, r), series), rHigh), constant(1))
	// Two factors reach subnormal and infinite results with one rounding.
	first := addMul(constant(rounder+1023), k, constant(0.5))
	second := add(sub(k, sub(first, constant(rounder+1023))), constant(rounder+1023))
	return mul(mul(y, apply(b.VPSLLQ, first, operand.U8(52))), apply(b.VPSLLQ, second, operand.U8(52)))
}

// logAsSum returns log x = high + low for finite x > 0. With x = 2^k·m and s = (m−1)/(m+1),
// log x = k·ln2 + 2s + 2s³/3 + 2s⁵/5 + …
func logAsSum(x vec) (high, low vec) {
	bias := choose(x, less, constant(0x1p-1022), constant(0x1p52+1023+54), constant(0x1p52+1023))
	x = choose(x, less, constant(0x1p-1022), mul(x, constant(0x1p54)), x)
	least := math.Float64bits(math.Sqrt2 / 2)
	shifted := apply(b.VPADDQ, x, bits(math.Float64bits(1)-least))
	k := sub(apply(b.VORPD, apply(b.VPSRLQ, shifted, operand.U8(52)), constant(0x1p52)), bias)
	f := sub(apply(b.VPADDQ, and(shifted, bits(1<<52-1)), bits(least)), constant(1))

	// u + uLow = 2s = f/(1 + f/2), where f − u is exact.
	half := mul(f, constant(0.5))
	inverse := apply(b.VDIVPD, constant(1), add(half, constant(1)))
	u := mul(f, inverse)
	uLow := mul(subMul(sub(f, u), u, half), inverse)
	square := mul(u, u)
	series := polynomial(square, 10, func(k int) float64 { return math.Ldexp(1/float64(2*k+3), -2*k-2) })
	series = addMul(mul(uLow, constant(0.25)), u, series)
	rest := addMul(addMul(uLow, k, constant(ln2Low)), square, series)

	whole := mul(k, constant(ln2High))
	sum := add(whole, u)
	rest = add(rest, add(sub(whole, sum), u))
	high = add(sum, rest)
	return high, add(sub(sum, high), rest)
}
