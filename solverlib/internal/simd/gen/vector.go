package main

import (
	"fmt"
	"math"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type vec = reg.VecVirtual

func wide() bool { return lanes == 8 }

func newVec() vec {
	if wide() {
		return b.ZMM()
	}
	return b.YMM()
}

// apply emits x∘y into a new register. Go's assembler lists operands right to left.
func apply(instruction func(...op), x vec, y op) vec {
	r := newVec()
	instruction(y, x, r)
	return r
}

func add(x vec, y op) vec { return apply(b.VADDPD, x, y) }
func sub(x vec, y op) vec { return apply(b.VSUBPD, x, y) }
func mul(x vec, y op) vec { return apply(b.VMULPD, x, y) }
func and(x vec, y op) vec { return apply(b.VANDPD, x, y) }

func signOf(x vec) vec    { return and(x, bits(1<<63)) }
func magnitude(x vec) vec { return and(x, bits(1<<63-1)) }
func negated(x vec) vec   { return apply(b.VXORPD, x, bits(1<<63)) }

func root(x vec) vec {
	r := newVec()
	b.VSQRTPD(x, r)
	return r
}

// addMul and subMul update sum by ±x·y in place, and return it.
func addMul(sum, x vec, y op) vec { b.VFMADD231PD(y, x, sum); return sum }
func subMul(sum, x vec, y op) vec { b.VFNMADD231PD(y, x, sum); return sum }

func zeros(n int) []vec {
	r := make([]vec, n)
	for i := range r {
		r[i] = newVec()
		b.VXORPD(r[i], r[i], r[i])
	}
	return r
}

func zero() vec { return zeros(1)[0] }

func load(x op) vec {
	r := newVec()
	b.VMOVUPD(x, r)
	return r
}

func store(m op, x vec) { b.VMOVUPD(x, m) }

func broadcast(x op) vec {
	r := newVec()
	b.VBROADCASTSD(x, r)
	return r
}

func float(name string) vec { return broadcast(must(b.Param(name).Resolve()).Addr) }

var constants = map[uint64]mem{}

// bits returns a register with the given bit pattern in every lane.
func bits(pattern uint64) vec {
	if _, ok := constants[pattern]; !ok {
		constants[pattern] = b.ConstData(fmt.Sprintf("c%016x", pattern), operand.U64(pattern))
	}
	return broadcast(constants[pattern])
}

func constant(x float64) vec { return bits(math.Float64bits(x)) }

// masks holds eight words of ones and then eight of zeros.
var masks mem

func declareMasks() {
	masks = b.StaticGlobal("masks")
	b.DataAttributes(asm.RODATA | asm.NOPTR)
	for i := range 16 {
		b.AppendDatum(operand.U64(math.MaxUint64 * uint64(1-i/8)))
	}
}

// prefix returns ones in the first n−i lanes, where 0 ≤ n−i ≤ 8.
func prefix(i, n word) vec {
	back := clone(i)
	b.SUBQ(n, back)
	return load(index(address(masks), back, 8))
}

// A span moves a whole vector, or only the lanes in its mask.
type span struct{ mask reg.Register }

// tail returns the span of the last n−i elements.
func tail(i, n word) span {
	if !wide() {
		return span{prefix(i, n)}
	}
	k := b.K()
	b.VPMOVQ2M(prefix(i, n), k)
	return span{k}
}

func (s span) load(m mem) vec {
	if s.mask == nil {
		return load(m)
	}
	r := newVec()
	if wide() {
		b.VMOVUPD_Z(m, s.mask, r)
	} else {
		b.VMASKMOVPD(m, s.mask, r)
	}
	return r
}

func (s span) store(m mem, x vec) {
	switch {
	case s.mask == nil:
		store(m, x)
	case wide():
		b.VMOVUPD(x, s.mask, m)
	default:
		b.VMASKMOVPD(x, s.mask, m)
	}
}

// sweep emits body for each vector of the elements from i to n, the last one masked.
func sweep(i, n word, body func(span)) {
	while(i, n, lanes, lanes, func() { body(span{}) })
	unless(i, b.JGE, n, func() { body(tail(i, n)) })
}

// Predicates of VCMPPD.
const (
	equal       = 0x00
	less        = 0x11
	lessOrEqual = 0x12
	notLess     = 0x15 // true for NaN
)

// choose returns yes in the lanes where x and y satisfy the predicate, and no elsewhere.
func choose(x vec, predicate uint8, y, yes, no vec) vec {
	r := newVec()
	if wide() {
		k := b.K()
		b.VCMPPD(operand.U8(predicate), y, x, k)
		b.VBLENDMPD(yes, no, k, r)
	} else {
		b.VCMPPD(operand.U8(predicate), y, x, r)
		b.VBLENDVPD(r, yes, no, r)
	}
	return r
}

// pairSums adds up the even lanes and the odd lanes of x, into an XMM register.
func pairSums(x vec) vec {
	low, r := x.AsY(), b.XMM()
	if wide() {
		high := b.YMM()
		b.VEXTRACTF64X4(operand.U8(1), x, high)
		b.VADDPD(low, high, high)
		b.VEXTRACTF64X2(operand.U8(1), high, r)
		b.VADDPD(high.AsX(), r, r)
		return r
	}
	b.VEXTRACTF128(operand.U8(1), low, r)
	b.VADDPD(x.AsX(), r, r)
	return r
}

// totals returns an XMM register with the sum of the lanes of x, and that of y.
func totals(x, y vec) vec {
	return pairSums(add(apply(b.VUNPCKLPD, x, y), apply(b.VUNPCKHPD, x, y)))
}

func returnTotal(x vec) { b.VMOVSD(totals(x, x), must(b.ReturnIndex(0).Resolve()).Addr) }
