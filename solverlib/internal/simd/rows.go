package simd

// Dot returns Σ x[i]·y[i] over the indices of x.
func Dot(x, y []float64) float64 {
	need(y, len(x))
	return dot(x, y)
}

func dotGo(x, y []float64) float64 {
	var s0, s1, s2, s3 float64
	for ; len(x) >= 4 && len(y) >= 4; x, y = x[4:], y[4:] {
		s0 += x[0] * y[0]
		s1 += x[1] * y[1]
		s2 += x[2] * y[2]
		s3 += x[3] * y[3]
	}
	for i, v := range x {
		s0 += v * y[i]
	}
	return (s0 + s1) + (s2 + s3)
}

// Combine sets dst = a·x + b·y. dst may be x or y.
func Combine(dst []float64, a float64, x []float64, b float64, y []float64) {
	need(x, len(dst))
	need(y, len(dst))
	combine(dst, a, x, b, y)
}

func combineGo(dst []float64, a float64, x []float64, b float64, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] = a*x[i] + b*y[i]
	}
}

// Mix sets dst = Σ_j p[j]·rows[j*stride:][:len(dst)]. Rows of weight zero are not read.
func Mix(dst, rows []float64, stride int, p []float64) {
	clear(dst)
	if len(p) == 0 {
		return
	}
	need(rows[(len(p)-1)*stride:], len(dst))
	var (
		starts  [64]int
		weights [64]float64
	)
	batch := len(starts)
	if len(dst) > 64 {
		batch = 8 // each long row is a stream, and the prefetcher follows only a few
	}
	for j := 0; j < len(p); {
		n := 0
		for ; j < len(p) && n < batch; j++ {
			starts[n%64], weights[n%64] = j*stride, p[j]
			n += nonzero(p[j])
		}
		if n > 0 {
			addRows(dst, rows, starts[:n], weights[:n])
		}
	}
}

// nonzero compiles without a branch, which the pattern of zeros would defeat.
func nonzero(x float64) int {
	if x != 0 {
		return 1
	}
	return 0
}

func addRowsGo(dst, rows []float64, starts []int, weights []float64) {
	row := func(j int) []float64 { return rows[starts[j]:][:len(dst)] }
	j := 0
	for ; j+4 <= len(starts); j += 4 {
		r0, r1, r2, r3 := row(j), row(j+1), row(j+2), row(j+3)
		w0, w1, w2, w3 := weights[j], weights[j+1], weights[j+2], weights[j+3]
		for i := range dst {
			dst[i] += (w0*r0[i] + w1*r1[i]) + (w2*r2[i] + w3*r3[i])
		}
	}
	for ; j < len(starts); j++ {
		combineGo(dst, weights[j], row(j), 1, dst)
	}
}

// Overlaps sets dst[j] = Dot(x, rows[j*stride:]). Equal rows give equal results. It takes the rows
// last to first, so that it starts on what Mix left in the cache, and the other way round.
func Overlaps(dst, rows []float64, stride int, x []float64) {
	if len(dst) == 0 {
		return
	}
	need(rows[(len(dst)-1)*stride:], len(x))
	whole := len(dst) &^ 3
	for j := whole; j < len(dst); j++ {
		var same [4]float64
		dotRows(same[:], rows[j*stride:], 0, x)
		dst[j] = same[0]
	}
	if whole > 0 {
		dotRows(dst[:whole], rows, stride, x)
	}
}

// dotRowsGo takes a positive multiple of four rows.
func dotRowsGo(dst, rows []float64, stride int, x []float64) {
	row := func(j int) []float64 { return rows[j*stride:][:len(x)] }
	for j := len(dst) - 4; j >= 0; j -= 4 {
		r0, r1, r2, r3 := row(j), row(j+1), row(j+2), row(j+3)
		var s0, s1, s2, s3 float64
		for i, v := range x {
			s0 += v * r0[i]
			s1 += v * r1[i]
			s2 += v * r2[i]
			s3 += v * r3[i]
		}
		dst[j], dst[j+1], dst[j+2], dst[j+3] = s0, s1, s2, s3
	}
}

// DotTile sets dst[4*i+j] = Dot(a[i*stride:][:m], b[j*stride:]) for i, j < 4.
func DotTile(dst *[16]float64, a, b []float64, stride, m int) {
	need(a[3*stride:], m)
	need(b[3*stride:], m)
	dotTile(dst, a, b, stride, m)
}

func dotTileGo(dst *[16]float64, a, b []float64, stride, m int) {
	for i := range 4 {
		dotRowsGo(dst[4*i:4*i+4], b, stride, a[i*stride:][:m])
	}
}
