package main

import (
	"fmt"
	"math/cmplx"
)

func main() {
	zero := 0.0
	nan, minus := zero/zero, -zero
	fmt.Println(min(nan, 1), max(1, nan), 1/min(zero, minus), 1/max(minus, zero), minus, minus+0, 0-zero)
	fmt.Println(nan <= nan, !(nan > 0), [1]float64{nan} == [1]float64{nan}, any(nan) == any(nan))
	switch nan {
	case nan:
		fmt.Println("equal")
	default:
		fmt.Println("unequal")
	}
	m := map[float64]int{nan: 1, zero: 2}
	m[nan]++
	m[minus]++
	fmt.Println(len(m), m[nan], m[0])
	clear(m)
	var sum float32
	for range 1000 {
		sum += 0.1
	}
	z := complex(1, zero)
	fmt.Println(len(m), sum, z/complex(zero, zero), -z, cmplx.Sqrt(-z), complex64(z/3))
	z++
	z /= 2i
	fmt.Println(z, z == -1i)
}
