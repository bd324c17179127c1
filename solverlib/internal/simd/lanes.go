package simd

import (
	"math"
	"math/cmplx"
)

// A matrix too small to fill a register is decomposed along with others, one in each of Width lanes.
// Element i of a real array then lies at Width·i + lane. Entry (i, j) of a complex matrix of n
// columns has its real part at element 2·(n·i + j), and its imaginary part at the next.
const (
	laneFloor  = 0x1p-480 // the least size of an off-diagonal entry, so that its square is normal
	laneSweeps = 40       // for one eigenvalue
)

// lane is one of the complex matrices in an array.
type lane struct {
	data []float64
	n    int
}

func (m lane) at(i, j int) complex128 {
	p := 2 * Width * (m.n*i + j)
	return complex(m.data[p], m.data[p+Width])
}

func (m lane) set(i, j int, z complex128) {
	p := 2 * Width * (m.n*i + j)
	m.data[p], m.data[p+Width] = real(z), imag(z)
}

// ReduceLanes takes Hermitian n×n matrices a of norm within 2^±100, and overwrites them. It makes
// u and a real tridiagonal T with A = U·T·U*, by Householder's method. Entry (i, i+1) of T is off[i].
func ReduceLanes(diag, off, u, a []float64, n int) {
	needLanes(diag, off, u, n)
	need(a, 2*Width*n*n)
	clear(u[:2*Width*n*n])
	for i := range n {
		*(*[Width]float64)(u[2*Width*(n+1)*i:]) = [Width]float64{1, 1, 1, 1, 1, 1, 1, 1}
	}
	reduceLanes(diag, off, u, a, n)
}

func needLanes(diag, off, u []float64, n int) {
	if n < 2 {
		panic("simd: lanes need two rows")
	}
	need(diag, Width*n)
	need(off, Width*n)
	need(u, 2*Width*n*n)
}

func reduceLanesGo(diag, off, uLanes, aLanes []float64, n int) {
	for l := range Width {
		a, u := lane{aLanes[l:], n}, lane{uLanes[l:], n}
		for k := n - 1; k > 0; k-- {
			square := 0.0
			for j := range k {
				z := a.at(k, j)
				square += real(z)*real(z) + imag(z)*imag(z)
			}
			beta := math.Copysign(math.Sqrt(square), -real(a.at(k, k-1)))
			diag[Width*k+l], off[Width*(k-1)+l] = real(a.at(k, k)), beta
			if square < laneFloor*laneFloor {
				continue
			}
			// Row k becomes v*, for H = I − t·v·v*.
			last := a.at(k, k-1) - complex(beta, 0)
			a.set(k, k-1, last)
			t := -1 / (complex(beta, 0) * last)
			reflectRows(u, n, a, k, t)
			reflectRows(a, k, a, k, t)
			for j := range k {
				var s complex128
				for i := range k {
					s += a.at(k, i) * a.at(i, j)
				}
				s *= cmplx.Conj(t)
				for i := range k {
					a.set(i, j, a.at(i, j)-s*cmplx.Conj(a.at(k, i)))
				}
			}
		}
		diag[l] = real(a.at(0, 0))
	}
}

// reflectRows multiplies the first rows of m by I − t·v·v*, where v* is row k of a.
func reflectRows(m lane, rows int, a lane, k int, t complex128) {
	for i := range rows {
		var s complex128
		for j := range k {
			s += m.at(i, j) * cmplx.Conj(a.at(k, j))
		}
		s *= t
		for j := range k {
			m.set(i, j, m.at(i, j)-s*a.at(k, j))
		}
	}
}

// DiagonaliseLanes runs the implicit QL iteration on what ReduceLanes made, and reports whether it
// converged in all lanes. diag then holds the eigenvalues, and the columns of u their vectors.
// A lane rests while it waits for the others, so they have no effect on its result.
func DiagonaliseLanes(diag, off, u []float64, n int) bool {
	needLanes(diag, off, u, n)
	return diagonaliseLanes(diag, off, u, n)
}

func diagonaliseLanesGo(diag, off, u []float64, n int) bool {
	for l := range Width {
		d, e := diag[l:], off[l:]
		for first := range n - 1 {
			at := Width * first
			for sweeps := 0; e[at]*e[at] > 0x1p-106*math.Abs(d[at]*d[at+Width])+4*laneFloor*laneFloor; sweeps++ {
				if sweeps == laneSweeps {
					return false
				}
				sweepLane(d, e, lane{u[l:], n}, first)
			}
		}
	}
	return true
}

func sweepLane(d, e []float64, u lane, first int) {
	at := Width * first
	half, square := (d[at+Width]-d[at])/2, e[at]*e[at]
	shift := d[at] - square/(half+math.Copysign(math.Sqrt(half*half+square), half))
	gamma := d[Width*(u.n-1)] - shift
	p, c, s := gamma, 1.0, 0.0
	for i := u.n - 2; i >= first; i-- {
		b, x := math.Copysign(max(math.Abs(e[Width*i]), laneFloor), e[Width*i]), d[Width*i]
		r, g := math.Sqrt(p*p+b*b), c*b
		e[Width*(i+1)] = s * r
		c, s = p/r, b/r
		p = c*(x-shift) - s*g
		d[Width*(i+1)], gamma = gamma+(x-c*p), c*p
		for row := range u.n {
			for k := 2 * Width * (u.n*row + i); k < 2*Width*(u.n*row+i+1); k += Width {
				y, z := u.data[k], u.data[k+2*Width]
				u.data[k], u.data[k+2*Width] = c*y-s*z, s*y+c*z
			}
		}
	}
	d[at], e[at] = shift+gamma, s*p
}
