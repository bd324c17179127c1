package main

import (
	"fmt"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The state of the function being emitted.
var (
	b      *asm.Context
	lanes  int // float64s in a vector register
	labels int
)

type (
	word = reg.Register // a general-purpose register
	mem  = operand.Mem
	op   = operand.Op
)

func pointer(name string) word { return b.Load(b.Param(name).Base(), b.GP64()) }
func length(name string) word  { return b.Load(b.Param(name).Len(), b.GP64()) }
func integer(name string) word { return b.Load(b.Param(name), b.GP64()) }
func imm(n int) op             { return operand.I32(n) }

// at addresses element offset of the float64 array at base.
func at(base word, offset int) mem { return mem{Base: base, Disp: 8 * offset} }

// index addresses element i+offset of the float64 array at base.
func index(base, i word, offset int) mem { return at(base, offset).Idx(i, 8) }

func address(m mem) word {
	r := b.GP64()
	b.LEAQ(m, r)
	return r
}

func clone(x op) word {
	r := b.GP64()
	b.MOVQ(x, r)
	return r
}

func shiftLeft(x word, by uint8) word {
	r := clone(x)
	b.SHLQ(operand.U8(by), r)
	return r
}

// advance moves pointers on by n float64s.
func advance(n int, pointers ...word) {
	for _, p := range pointers {
		b.ADDQ(imm(8*n), p)
	}
}

func newLabel() operand.LabelRef {
	labels++
	return operand.LabelRef(fmt.Sprint("l", labels))
}

// while emits: for ; i+need <= n; i += step { body }.
func while(i, n word, need, step int, body func()) {
	top, end := newLabel(), newLabel()
	last := address(mem{Base: n, Disp: -need})
	b.CMPQ(i, last)
	b.JG(end)
	b.Label(string(top))
	body()
	b.ADDQ(imm(step), i)
	b.CMPQ(i, last)
	b.JLE(top)
	b.Label(string(end))
}

// count emits: for i := 0; i < n; i += step { body(i) }, for n > 0.
func count(n op, step int, body func(i word)) {
	i, top := clone(imm(0)), newLabel()
	b.Label(string(top))
	body(i)
	b.ADDQ(imm(step), i)
	b.CMPQ(i, n)
	b.JL(top)
}

// unless emits body, and skips it by the given jump after comparing x with y.
func unless(x word, jump func(op), y op, body func()) {
	end := newLabel()
	b.CMPQ(x, y)
	jump(end)
	body()
	b.Label(string(end))
}
