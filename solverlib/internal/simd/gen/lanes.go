package main

import "github.com/mmcloughlin/avo/operand"

const (
	laneFloor  = 0x1p-480
	laneSweeps = 40
)

// element points to element i of the named real array, from the given lane on.
func element(name string, i, lane word) word {
	return address(index(pointer(name), address(mem{Base: lane, Index: i, Scale: width}), 0))
}

// entry points to entry (i, j) of the named complex matrix, from the given lane on.
func entry(name string, i, j op, lane word) word {
	place := clone(i)
	b.IMULQ(integer("n"), place)
	b.ADDQ(clone(j), place)
	return element(name, shiftLeft(place, 1), lane)
}

// rowStep returns the distance between rows of a complex matrix, in bytes.
func rowStep() word { return shiftLeft(integer("n"), 7) }

// reflectLines multiplies lines of k entries by a reflection whose v* is at v: rows by
// I − t·v·v* from the right, or columns by its adjoint from the left.
func reflectLines(line, lines, v, k word, t number, columns bool) {
	var along, across op = imm(16 * width), rowStep()
	timesV, timesConj := subMul, addMul // the sign of Im v* in the sum, and in the update
	if columns {
		along, across, timesV, timesConj = across, along, addMul, subMul
		t.im = negated(t.im)
	}
	each := func(body func(p word, z, w number)) {
		p, q := clone(line), clone(v)
		count(k, 1, func(word) {
			body(p, loadNumber(p), loadNumber(q))
			b.ADDQ(along, p)
			advance(2*width, q)
		})
	}
	count(lines, 1, func(word) {
		sums := zeros(4)
		each(func(_ word, z, w number) {
			addMul(sums[0], z.re, w.re)
			timesConj(sums[1], z.im, w.im)
			addMul(sums[2], z.im, w.re)
			timesV(sums[3], z.re, w.im)
		})
		s := times(t, number{add(sums[0], sums[1]), add(sums[2], sums[3])})
		each(func(p word, z, w number) {
			timesConj(subMul(z.re, s.re, w.re), s.im, w.im)
			timesV(subMul(z.im, s.im, w.re), s.re, w.im)
			storeNumber(p, z)
		})
		b.ADDQ(across, line)
	})
}

func reduceLanes() {
	count(imm(width), lanes, func(lane word) {
		k, top := address(mem{Base: integer("n"), Disp: -1}), newLabel()
		b.Label(string(top))
		v, square := entry("a", k, imm(0), lane), zero()
		end := clone(v)
		count(k, 1, func(word) {
			z := loadNumber(end)
			b.VADDPD(addMul(mul(z.re, z.re), z.im, z.im), square, square)
			advance(2*width, end)
		})
		store(at(element("diag", k, lane), 0), load(at(end, 0)))
		advance(-2*width, end)
		last := loadNumber(end)
		beta := apply(b.VORPD, root(square), signOf(negated(last.re)))
		store(at(element("off", k, lane), -width), beta)
		last.re = sub(last.re, beta)
		store(at(end, 0), last.re)

		size, inverse := addMul(mul(last.re, last.re), last.im, last.im), apply(b.VDIVPD, constant(1), beta)
		part := func(x vec) vec {
			return choose(square, less, constant(laneFloor*laneFloor), zero(), mul(apply(b.VDIVPD, x, size), inverse))
		}
		t := number{part(negated(last.re)), part(last.im)}
		reflectLines(address(index(pointer("a"), lane, 0)), k, v, k, t, false)
		reflectLines(address(index(pointer("a"), lane, 0)), k, v, k, t, true)
		reflectLines(address(index(pointer("u"), lane, 0)), integer("n"), v, k, t, false)
		b.DECQ(k)
		b.JG(top)
		store(index(pointer("diag"), lane, 0), load(index(pointer("a"), lane, 0)))
	})
}

// jumpUnlessPositive jumps if no lane of x is above zero.
func jumpUnlessPositive(x vec, to operand.LabelRef) {
	if wide() {
		k := b.K()
		b.VCMPPD(operand.U8(less), x, zero(), k)
		b.KORTESTB(k, k)
	} else {
		r := newVec()
		b.VCMPPD(operand.U8(less), x, zero(), r)
		b.VTESTPD(r, r)
	}
	b.JE(to)
}

func diagonaliseLanes() {
	result, failed := must(b.ReturnIndex(0).Resolve()).Addr, newLabel()
	b.MOVB(operand.U8(0), result)
	count(imm(width), lanes, func(lane word) {
		count(address(mem{Base: integer("n"), Disp: -1}), 1, func(first word) {
			sweeps, top, done := clone(imm(laneSweeps)), newLabel(), newLabel()
			b.Label(string(top))
			d, e := element("diag", first, lane), load(at(element("off", first, lane), 0))
			x, y, square := load(at(d, 0)), load(at(d, width)), mul(e, e)
			excess := sub(square, addMul(constant(4*laneFloor*laneFloor), magnitude(mul(x, y)), constant(0x1p-106)))
			jumpUnlessPositive(excess, done)
			b.DECQ(sweeps)
			b.JL(failed)
			half := mul(sub(y, x), constant(0.5))
			radius := apply(b.VORPD, root(addMul(load(square), half, half)), signOf(half))
			sweepLanes(first, lane, sub(x, apply(b.VDIVPD, square, add(half, radius))), excess)
			b.JMP(top)
			b.Label(string(done))
		})
	})
	b.MOVB(operand.U8(1), result)
	b.Label(string(failed))
}

// sweepLanes emits a QL sweep that changes only the lanes with a positive excess.
func sweepLanes(first, lane word, shift, excess vec) {
	ifActive := func(yes, no vec) vec { return choose(zero(), less, excess, yes, no) }
	update := func(m mem, x vec) { store(m, ifActive(x, load(m))) }
	i, top := address(mem{Base: integer("n"), Disp: -1}), newLabel()
	d, e := element("diag", i, lane), element("off", i, lane)
	gamma := sub(load(at(d, 0)), shift)
	p, c, s := load(gamma), constant(1), zero()
	b.Label(string(top))
	b.DECQ(i)
	advance(-width, d, e)
	off, x := load(at(e, 0)), load(at(d, 0))
	off = apply(b.VORPD, apply(b.VMAXPD, magnitude(off), constant(laneFloor)), signOf(off))
	r := root(addMul(mul(off, off), p, p))
	next := subMul(mul(p, sub(x, shift)), mul(c, off), off)
	update(at(e, width), mul(s, r))
	inverse := apply(b.VDIVPD, constant(1), r)
	b.VMULPD(inverse, p, c)
	b.VMULPD(inverse, off, s)
	b.VMULPD(inverse, next, p)
	next = mul(c, p)
	update(at(d, width), add(gamma, sub(x, next)))
	store(gamma, next)

	cosine, sine, u, step := ifActive(c, constant(1)), ifActive(s, zero()), entry("u", imm(0), i, lane), rowStep()
	count(integer("n"), 1, func(word) {
		for part := range 2 {
			y, z := load(at(u, part*width)), load(at(u, (part+2)*width))
			store(at(u, part*width), subMul(mul(cosine, y), sine, z))
			store(at(u, (part+2)*width), addMul(mul(sine, y), cosine, z))
		}
		b.ADDQ(step, u)
	})
	b.CMPQ(i, first)
	b.JG(top)
	update(at(d, 0), add(shift, gamma))
	update(at(e, 0), mul(s, p))
}
