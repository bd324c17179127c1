package main

import "github.com/mmcloughlin/avo/operand"

const width = 8 // of a panel

// A number is a complex value in each lane.
type number struct{ re, im vec }

func loadNumber(p word) number { return number{load(at(p, 0)), load(at(p, width))} }

func storeNumber(p word, z number) {
	store(at(p, 0), z.re)
	store(at(p, width), z.im)
}

// A split points to the real and the imaginary parts of an array.
type split struct{ re, im word }

func splitAt(re, gap word) split { return split{re, address(index(re, gap, 0))} }

func (s split) load(i word) number {
	return number{load(index(s.re, i, 0)), load(index(s.im, i, 0))}
}

func (s split) broadcast(i word) number {
	return number{broadcast(index(s.re, i, 0)), broadcast(index(s.im, i, 0))}
}

func (s split) store(i word, x number) {
	store(index(s.re, i, 0), x.re)
	store(index(s.im, i, 0), x.im)
}

func times(x, y number) number {
	return number{subMul(mul(x.re, y.re), x.im, y.im), addMul(mul(x.re, y.im), x.im, y.re)}
}

// subConj subtracts x·conj(y) from z.
func (z number) subConj(x, y number) {
	subMul(subMul(z.re, x.re, y.re), x.im, y.im)
	addMul(subMul(z.im, x.im, y.re), x.re, y.im)
}

// products sums the four real products of x·y apart, so that none waits for another.
type products []vec

func (p products) add(x, y number) {
	addMul(p[0], x.re, y.re)
	addMul(p[1], x.im, y.im)
	addMul(p[2], x.im, y.re)
	addMul(p[3], x.re, y.im)
}

// padded rounds n up to whole panels.
func padded(n word) word {
	r := address(mem{Base: n, Disp: width - 1})
	b.ANDQ(imm(-width), r)
	return r
}

// vectorAt returns the split vector of dimension n in the named parameter.
func vectorAt(name string) split { return splitAt(pointer(name), padded(integer("n"))) }

// columnAt points to column j of row 0 of the matrix a, whose panel rows hold both parts.
func columnAt(j word) word {
	offset, lane := clone(j), clone(j)
	b.ANDQ(imm(-width), offset)
	b.ANDQ(imm(width-1), lane)
	b.IMULQ(integer("n"), offset)
	b.LEAQ(mem{Base: lane, Index: offset, Scale: 2}, offset)
	return address(index(pointer("a"), offset, 0))
}

func takeRow() {
	x, v, w, k := vectorAt("x"), vectorAt("v"), vectorAt("w"), integer("k")
	vk, wk, sums := v.broadcast(k), w.broadcast(k), zeros(2)
	count(k, lanes, func(j word) {
		row := address(index(columnAt(j), shiftLeft(k, 4), 0))
		z := loadNumber(row)
		z.subConj(v.load(j), wk)
		z.subConj(w.load(j), vk)
		end := address(mem{Base: j, Disp: lanes})
		b.CMPQ(end, k)
		b.CMOVQGT(k, end)
		mask := prefix(j, end)
		z = number{and(z.re, mask), and(z.im, mask)}
		x.store(j, z)
		addMul(sums[0], z.re, z.re)
		addMul(sums[1], z.im, z.im)
	})
	returnTotal(add(sums[0], sums[1]))
}

func reduce() {
	v, w, x, k := vectorAt("v"), vectorAt("w"), vectorAt("x"), integer("k")
	coefficient := func(i int) vec { return broadcast(at(integer("c"), i)) }
	form := zero()
	count(k, lanes, func(j word) {
		row, vj, wj, sums := columnAt(j), v.load(j), w.load(j), products(zeros(4))
		count(k, 1, func(i word) {
			z := loadNumber(row)
			z.subConj(vj, w.broadcast(i))
			z.subConj(wj, v.broadcast(i))
			storeNumber(row, z)
			sums.add(z, x.broadcast(i))
			advance(2*width, row)
		})
		y, xj, g := number{sub(sums[0], sums[1]), add(sums[2], sums[3])}, x.load(j), coefficient(2)
		vectorAt("y").store(j, y)
		addMul(addMul(form, mul(y.re, g), xj.re), mul(y.im, g), xj.im)
	})
	kappa := mul(broadcast(totals(form, form)), coefficient(3))
	t, y := number{coefficient(0), coefficient(1)}, vectorAt("y")
	count(k, lanes, func(j word) {
		p, xj := times(t, y.load(j)), x.load(j)
		w.store(j, number{subMul(p.re, kappa, xj.re), subMul(p.im, kappa, xj.im)})
	})
}

func rotate() {
	for panels := 1; panels <= 4; panels++ {
		unless(integer("panels"), b.JNE, imm(panels), func() {
			rows, first := rowsFrom(pointer("z"), integer("stride"), panels), pointer("cs")
			var places []mem
			var carried []vec
			for _, row := range rows {
				for lane := 0; lane < width; lane += lanes {
					places, carried = append(places, at(row, lane)), append(carried, load(at(row, lane)))
				}
			}
			cs, top := address(index(first, length("cs"), 0)), newLabel()
			b.Label(string(top))
			advance(-2, cs)
			c, s := broadcast(at(cs, 0)), broadcast(at(cs, 1))
			for u, x := range carried {
				y := load(places[u].Offset(8 * width))
				store(places[u], addMul(mul(s, y), c, x))
				b.VFNMADD213PD(mul(c, y), s, x)
			}
			advance(width, rows...)
			b.CMPQ(cs, first)
			b.JHI(top)
			for u, x := range carried {
				store(places[u], x)
			}
		})
	}
}

func reflect() {
	count(imm(width), lanes, func(lane word) {
		gap := padded(integer("n"))
		v, s := splitAt(pointer("v"), gap), number{zero(), zero()}
		k, top := clone(imm(1)), newLabel()
		b.Label(string(top))
		next := splitAt(address(index(v.im, gap, 0)), gap)
		re, im := address(index(pointer("re"), lane, 0)), address(index(pointer("im"), lane, 0))
		sums := products(zeros(4))
		count(k, 1, func(i word) {
			z, vi := number{load(at(re, 0)), load(at(im, 0))}, v.broadcast(i)
			addMul(subMul(z.re, s.re, vi.re), s.im, vi.im)
			subMul(subMul(z.im, s.im, vi.re), s.re, vi.im)
			store(at(re, 0), z.re)
			store(at(im, 0), z.im)
			sums.add(z, next.broadcast(i))
			advance(width, re, im)
		})
		t := address(index(pointer("t"), shiftLeft(k, 1), 0))
		scaled := times(number{broadcast(at(t, 0)), broadcast(at(t, 1))}, number{add(sums[0], sums[1]), sub(sums[2], sums[3])})
		store(s.re, scaled.re)
		store(s.im, scaled.im)
		b.MOVQ(next.re, v.re)
		b.MOVQ(next.im, v.im)
		b.INCQ(k)
		b.CMPQ(k, integer("n"))
		b.JLE(top)
	})
}

func product() {
	wa, wb, f, n := integer("wa"), integer("wb"), pointer("f"), length("f")
	block := func(height int, i, j word) {
		left := splitAt(address(index(pointer("a"), i, 0)), wa)
		right := splitAt(address(index(pointer("b"), j, 0)), wb)
		re, im := zeros(height), zeros(height)
		count(n, 1, func(k word) {
			weight := broadcast(index(f, k, 0))
			y := number{mul(weight, at(right.re, 0)), mul(weight, at(right.im, 0))}
			for r := range height {
				x := number{broadcast(at(left.re, r)), broadcast(at(left.im, r))}
				addMul(re[r], x.re, y.re)
				subMul(im[r], x.re, y.im)
				addMul(re[r], x.im, y.im)
				addMul(im[r], x.im, y.re)
			}
			for _, step := range []struct {
				split
				width word
			}{{left, wa}, {right, wb}} {
				b.LEAQ(index(step.im, step.width, 0), step.re)
				b.LEAQ(index(step.re, step.width, 0), step.im)
			}
		})
		dst := address(index(integer("dst"), address(mem{Base: j, Index: i, Scale: width}), 0))
		for r := range height {
			store(at(dst, r*width), re[r])
			store(at(dst, (width+r)*width), im[r])
		}
	}
	blocks := func(height int) {
		count(wa, height, func(i word) { count(wb, lanes, func(j word) { block(height, i, j) }) })
	}
	if !wide() {
		blocks(4)
		return
	}
	unless(wa, b.JG, operand.I8(4), func() { blocks(4) })
	unless(wa, b.JLE, operand.I8(4), func() { blocks(8) })
}
