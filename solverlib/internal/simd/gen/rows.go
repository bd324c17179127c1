package main

func dot() {
	x, y, n, i := pointer("x"), pointer("y"), length("x"), clone(imm(0))
	sums := zeros(4)
	while(i, n, 4*lanes, 4*lanes, func() {
		for u, sum := range sums {
			addMul(sum, load(index(x, i, u*lanes)), index(y, i, u*lanes))
		}
	})
	sweep(i, n, func(s span) { addMul(sums[0], s.load(index(x, i, 0)), s.load(index(y, i, 0))) })
	returnTotal(add(add(sums[0], sums[1]), add(sums[2], sums[3])))
}

func combine() {
	dst, x, y, i := pointer("dst"), pointer("x"), pointer("y"), clone(imm(0))
	p, q := float("a"), float("b")
	sweep(i, length("dst"), func(s span) {
		s.store(index(dst, i, 0), addMul(mul(q, s.load(index(y, i, 0))), p, s.load(index(x, i, 0))))
	})
}

func addRows() {
	dst, rows, starts, weights := pointer("dst"), pointer("rows"), pointer("starts"), pointer("weights")
	m, n, i := length("dst"), length("starts"), clone(imm(0))
	strip := func(vectors int, s span) {
		sums, column := zeros(vectors), address(index(rows, i, 0))
		count(n, 1, func(j word) {
			start, weight := clone(index(starts, j, 0)), broadcast(index(weights, j, 0))
			for u, sum := range sums {
				addMul(sum, weight, s.load(index(column, start, u*lanes)))
			}
		})
		for u, sum := range sums {
			s.store(index(dst, i, u*lanes), add(sum, s.load(index(dst, i, u*lanes))))
		}
	}
	for _, vectors := range []int{8, 4, 2} {
		while(i, m, vectors*lanes, vectors*lanes, func() { strip(vectors, span{}) })
	}
	sweep(i, m, func(s span) { strip(1, s) })
}

// rowsFrom returns pointers to n rows that lie stride elements apart.
func rowsFrom(first, stride word, n int) []word {
	rows := []word{first}
	for len(rows) < n {
		rows = append(rows, address(index(rows[len(rows)-1], stride, 0)))
	}
	return rows
}

func storeTotals(dst mem, sums []vec) {
	for u := 0; u < len(sums); u += 2 {
		store(dst.Offset(8*u), totals(sums[u], sums[u+1]))
	}
}

func dotRows() {
	dst, base, stride, x, m := pointer("dst"), pointer("rows"), integer("stride"), pointer("x"), length("x")
	j, top := length("dst"), newLabel()
	b.Label(string(top))
	b.SUBQ(imm(4), j)
	start := clone(j)
	b.IMULQ(stride, start)
	rows, sums, i := rowsFrom(address(index(base, start, 0)), stride, 4), zeros(4), clone(imm(0))
	sweep(i, m, func(s span) {
		v := s.load(index(x, i, 0))
		for u, sum := range sums {
			addMul(sum, v, s.load(index(rows[u], i, 0)))
		}
	})
	storeTotals(index(dst, j, 0), sums)
	b.TESTQ(j, j)
	b.JG(top)
}

func dotTile() {
	height := lanes / 2 // the rows of a that the registers have room for
	for first := 0; first < 4; first += height {
		stride := integer("stride")
		left := rowsFrom(pointer("a"), stride, first+height)[first:]
		right := rowsFrom(pointer("b"), stride, 4)
		sums, i := zeros(4*height), clone(imm(0))
		sweep(i, integer("m"), func(s span) {
			var x []vec
			for _, row := range left {
				x = append(x, s.load(index(row, i, 0)))
			}
			for c, row := range right {
				y := s.load(index(row, i, 0))
				for r := range left {
					addMul(sums[4*r+c], x[r], y)
				}
			}
		})
		storeTotals(at(integer("dst"), 4*first), sums)
	}
}
