package simd

// Width is the number of columns in a panel. Matrices are cut into panels, each stored row after
// row, so that a kernel reads one panel from start to end. A complex panel row is its real parts
// and then its imaginary parts. So is a complex vector, each part padded to whole panels.
const Width = 8

// Padded rounds n up to a multiple of Width.
func Padded(n int) int { return (n + Width - 1) &^ (Width - 1) }

// Entry returns the place of the real part of entry (i, j) in a complex matrix of n rows in
// panels. The imaginary part lies Width further on.
func Entry(n, i, j int) int { return 2*(n*(j&^(Width-1))+Width*i) + j&(Width-1) }

// needStep panics unless a is an n×n complex matrix in panels and 0 < k < n.
func needStep(a []float64, n, k int) {
	need(a, 2*n*Padded(n))
	_ = a[:n-1][k-1]
}

// TakeRow sets x[j] = a[k][j] − v[j]·conj w[k] − w[j]·conj v[k] for j < k, and returns ‖x‖².
// The matrix is n×n. The rest of x must be zero, and stays so.
func TakeRow(x, a, v, w []float64, n, k int) float64 {
	needStep(a, n, k)
	_ = x[:min(len(x), len(v), len(w))][2*Padded(n)-1]
	return takeRow(x, a, v, w, n, k)
}

func takeRowGo(x, a, v, w []float64, n, k int) (norm float64) {
	im := Padded(n)
	for j := range k {
		p := Entry(n, k, j)
		x[j] = a[p] - v[j]*w[k] - v[im+j]*w[im+k] - w[j]*v[k] - w[im+j]*v[im+k]
		x[im+j] = a[p+Width] - v[im+j]*w[k] + v[j]*w[im+k] - w[im+j]*v[k] + w[j]*v[im+k]
		norm += x[j]*x[j] + x[im+j]*x[im+j]
	}
	return norm
}

// Reduce is one pass of Householder's reduction over the leading k×k block of the n×n matrix a.
// It finishes the last reflection and prepares the next one, I − t·x·x*:
//
//	a[i][j] −= v[j]·conj w[i] + w[j]·conj v[i]
//	y = Σ_i x[i]·a[i]
//	w = t·y − h·Re⟨x|g·y⟩·x
//
// c holds Re t, Im t, g and h. x must be zero from k on. Columns from k on may be overwritten.
func Reduce(a, v, w, x, y []float64, n, k int, c *[4]float64) {
	needStep(a, n, k)
	_ = x[:min(len(x), len(y), len(v), len(w))][2*Padded(n)-1]
	reduce(a, v, w, x, y, n, k, c)
}

func reduceGo(a, v, w, x, y []float64, n, k int, c *[4]float64) {
	im, form := Padded(n), 0.0
	vRe, vIm, wRe, wIm, xRe, xIm := v[:k], v[im:][:k], w[:k], w[im:][:k], x[:k], x[im:][:k]
	for j := range k {
		vr, vi, wr, wi := vRe[j], vIm[j], wRe[j], wIm[j]
		var yr, yi float64
		at := Entry(n, 0, j)
		for i := range vRe {
			z := (*[Width + 1]float64)(a[at : at+Width+1])
			at += 2 * Width
			zr := z[0] - vr*wRe[i] - vi*wIm[i] - wr*vRe[i] - wi*vIm[i]
			zi := z[Width] - vi*wRe[i] + vr*wIm[i] - wi*vRe[i] + wr*vIm[i]
			z[0], z[Width] = zr, zi
			yr += zr*xRe[i] - zi*xIm[i]
			yi += zi*xRe[i] + zr*xIm[i]
		}
		y[j], y[im+j] = yr, yi
		form += c[2]*yr*xRe[j] + c[2]*yi*xIm[j]
	}
	for j := range k {
		wRe[j] = c[0]*y[j] - c[1]*y[im+j] - c[3]*form*xRe[j]
		wIm[j] = c[0]*y[im+j] + c[1]*y[j] - c[3]*form*xIm[j]
	}
}

// MaxPanels is the number of panels that Rotate takes at once.
const MaxPanels = 4

// Rotate applies a chain of plane rotations to real panels that start stride apart in z. The last
// pair (c, s) of cs maps rows 0 and 1 to c·z₀ + s·z₁ and c·z₁ − s·z₀, the one before it rows 1
// and 2, and so on.
func Rotate(z []float64, stride, panels int, cs []float64) {
	if panels < 1 || panels > MaxPanels || len(cs) == 0 || len(cs)%2 != 0 {
		panic("simd: bad shape in Rotate")
	}
	need(z[(panels-1)*stride:], Width*(len(cs)/2+1))
	rotate(z, stride, panels, cs)
}

func rotateGo(z []float64, stride, panels int, cs []float64) {
	for half := range 2 * panels {
		at := half/2*stride + half%2*4
		row := (*[4]float64)(z[at:])
		x0, x1, x2, x3 := row[0], row[1], row[2], row[3]
		for k := len(cs) - 1; k > 0; k -= 2 {
			at += Width
			c, s, next := cs[k-1], cs[k], (*[4]float64)(z[at:at+4])
			row[0], x0 = c*x0+s*next[0], c*next[0]-s*x0
			row[1], x1 = c*x1+s*next[1], c*next[1]-s*x1
			row[2], x2 = c*x2+s*next[2], c*next[2]-s*x2
			row[3], x3 = c*x3+s*next[3], c*next[3]-s*x3
			row = next
		}
		*row = [4]float64{x0, x1, x2, x3}
	}
}

// Reflect multiplies the panel re + i·im of n rows by I − t[k]·v_k·v_k* for k = 1, …, n−1 in turn.
// v holds the n+1 complex vectors v_0, …, v_n, and v_k must be zero from entry k on.
func Reflect(re, im, v []float64, t []complex128, n int) {
	_, _, _ = re[Width*n-1], im[Width*n-1], t[n]
	need(v, 2*Padded(n)*(n+1))
	reflect(re, im, v, t, n)
}

func reflectGo(re, im, v []float64, t []complex128, n int) {
	gap := Padded(n)
	for k := 1; k < n; k++ {
		vRe, vIm := v[2*k*gap:][:k], v[(2*k+1)*gap:][:k]
		for j := 0; j < Width; j += 4 {
			var s0, s1, s2, s3 complex128
			for i, vr := range vRe {
				at, v := Width*i+j, complex(vr, -vIm[i])
				x, y := (*[4]float64)(re[at:at+4]), (*[4]float64)(im[at:at+4])
				s0 += v * complex(x[0], y[0])
				s1 += v * complex(x[1], y[1])
				s2 += v * complex(x[2], y[2])
				s3 += v * complex(x[3], y[3])
			}
			s0, s1, s2, s3 = t[k]*s0, t[k]*s1, t[k]*s2, t[k]*s3
			for i, vr := range vRe {
				at, v := Width*i+j, complex(vr, vIm[i])
				x, y := (*[4]float64)(re[at:at+4]), (*[4]float64)(im[at:at+4])
				x[0], y[0] = parts(complex(x[0], y[0]) - v*s0)
				x[1], y[1] = parts(complex(x[1], y[1]) - v*s1)
				x[2], y[2] = parts(complex(x[2], y[2]) - v*s2)
				x[3], y[3] = parts(complex(x[3], y[3]) - v*s3)
			}
		}
	}
}

func parts(z complex128) (re, im float64) { return real(z), imag(z) }

// A Tile is a complex Width×Width matrix.
type Tile struct{ Re, Im [Width][Width]float64 }

// Product sets dst[i][j] = Σ_k f[k]·a[k][i]·conj b[k][j] for complex panels of wa and wb columns,
// and may overwrite the rest of dst. Panels narrower than Width are not padded, but Width more
// elements must follow each panel.
func Product(dst *Tile, a []float64, wa int, b []float64, wb int, f []float64) {
	_, _ = dst.Re[wa-1], dst.Re[wb-1]
	need(a, 2*wa*len(f)+Width)
	need(b, 2*wb*len(f)+Width)
	if len(f) == 0 {
		*dst = Tile{}
		return
	}
	product(dst, a, wa, b, wb, f)
}

func productGo(dst *Tile, a []float64, wa int, b []float64, wb int, f []float64) {
	for i := range wa {
		for j := 0; j < wb; j += 4 {
			var s0, s1, s2, s3 complex128 // the conjugates of the sums
			left, right := i, j
			for _, weight := range f {
				v := complex(weight*a[left], -weight*a[left+wa])
				x, y := (*[4]float64)(b[right:right+4]), (*[4]float64)(b[right+wb:right+wb+4])
				s0 += v * complex(x[0], y[0])
				s1 += v * complex(x[1], y[1])
				s2 += v * complex(x[2], y[2])
				s3 += v * complex(x[3], y[3])
				left, right = left+2*wa, right+2*wb
			}
			*(*[4]float64)(dst.Re[i][j:]) = [4]float64{real(s0), real(s1), real(s2), real(s3)}
			*(*[4]float64)(dst.Im[i][j:]) = [4]float64{-imag(s0), -imag(s1), -imag(s2), -imag(s3)}
		}
	}
}
