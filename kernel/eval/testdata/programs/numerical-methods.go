package main

import (
	"fmt"
	"math"
	"math/cmplx"
)

func simpson(f func(float64) float64, a, b float64, n int) float64 {
	h := (b - a) / float64(n)
	sum := f(a) + f(b)
	for i := 1; i < n; i++ {
		sum += float64(float64(2+i%2*2) * f(a+float64(float64(i)*h)))
	}
	return sum * h / 3
}

func fft(x []complex128) []complex128 {
	n := len(x)
	if n == 1 {
		return x
	}
	var halves [2][]complex128
	for i, v := range x {
		halves[i%2] = append(halves[i%2], v)
	}
	even, odd := fft(halves[0]), fft(halves[1])
	out := make([]complex128, n)
	for k := range n / 2 {
		t := cmplx.Rect(1, -2*math.Pi*float64(k)/float64(n)) * odd[k]
		out[k], out[k+n/2] = even[k]+t, even[k]-t
	}
	return out
}

func solve(m [][]float64) (x []float64) {
	for i := range m {
		pivot := i
		for r := i + 1; r < len(m); r++ {
			if math.Abs(m[r][i]) > math.Abs(m[pivot][i]) {
				pivot = r
			}
		}
		m[i], m[pivot] = m[pivot], m[i]
		for r := range m {
			if r == i {
				continue
			}
			for c, factor := i, m[r][i]/m[i][i]; c < len(m[r]); c++ {
				m[r][c] -= factor * m[i][c]
			}
		}
	}
	for i, row := range m {
		x = append(x, row[len(row)-1]/row[i])
	}
	return
}

func main() {
	fmt.Printf("%.10f\n", simpson(math.Sin, 0, math.Pi, 100))
	fmt.Printf("%.6f\n", fft([]complex128{1, 2i, 3.5, 4, 0.25, 1, -7, 2}))
	fmt.Printf("%.10f\n", solve([][]float64{{0, 2, 1, 4}, {1, 1, 1, 3.5}, {4, -1, 2, 7}}))
}
