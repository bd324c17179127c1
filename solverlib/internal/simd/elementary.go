package simd

import "math"

// Exp sets dst[i] = exp x[i]. dst may be x.
func Exp(dst, x []float64) {
	need(dst, len(x))
	exp(dst, x)
}

func expGo(dst, x []float64) {
	for i, v := range x {
		if v > 709 { // math.Exp overflows early on amd64
			dst[i] = math.Exp(v-1) * math.E
		} else {
			dst[i] = math.Exp(v)
		}
	}
}

// Log sets dst[i] = log x[i]. dst may be x.
func Log(dst, x []float64) {
	need(dst, len(x))
	log(dst, x)
}

func logGo(dst, x []float64) {
	for i, v := range x {
		if v < 0x1p-1022 { // math.Log misreads subnormal numbers on amd64
			dst[i] = math.Log(v*0x1p54) - 54*math.Ln2
		} else {
			dst[i] = math.Log(v)
		}
	}
}

// Pow sets dst[i] = x[i]^a, and 0 where x[i] ≤ 0. dst may be x.
func Pow(dst, x []float64, a float64) {
	need(dst, len(x))
	if a == 0 || a == 1 || a-a != 0 {
		powGo(dst, x, a) // exact, or a limit
		return
	}
	pow(dst, x, a)
}

// powGo splits x = m·2^k, since the error of math.Pow grows with |log x|.
func powGo(dst, x []float64, a float64) {
	for i, v := range x {
		m, k := math.Frexp(v)
		y := a * float64(k)
		switch {
		case v <= 0:
			dst[i] = 0
		case -1 <= k && k <= 2 || !(math.Abs(y) < 2000) || math.Abs(a) > 500:
			dst[i] = math.Pow(v, a)
		default:
			whole := math.Round(y)
			dst[i] = math.Ldexp(math.Pow(m, a)*math.Exp2(math.FMA(a, float64(k), -whole)), int(whole))
		}
	}
}

// SignedRoots replaces each x by sign(x)·√|x|.
func SignedRoots(x []float64) { signedRoots(x) }

func signedRootsGo(x []float64) {
	for i, v := range x {
		x[i] = math.Copysign(math.Sqrt(math.Abs(v)), v)
	}
}
