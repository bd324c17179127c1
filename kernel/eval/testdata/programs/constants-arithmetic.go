package main

import (
	"fmt"
	"math"
)

type Weekday uint8

const (
	Monday Weekday = 1 << iota
	Tuesday
	_
	Thursday
)

const planck, light = 6.62607015e-34, 299792458
const rotation = 1i * 1i

func main() {
	x := 5.0
	fmt.Println(3/4*x, x*3/4, 3/4., -7/2, -7%2, 7.0/2, 'a'*2, 'a'/2.0)
	fmt.Printf("%T %T %T %T\n", 'a'+1, 1+2.0, 2.0<<1, len("αβ")+1.0)
	fmt.Println(Monday|Thursday, ^Tuesday, planck*light/500e-9, rotation, real(rotation))
	var narrow float32 = 0.1
	fmt.Println(narrow == 0.1, float64(narrow) == 0.1, narrow+0.2, float32(16777217))
	fmt.Println(uint64(math.MaxUint64), math.MinInt64, math.SmallestNonzeroFloat64, math.MaxFloat32)
	fmt.Println(1/math.Inf(-1), -0.0, math.Signbit(-0.0), min(1, 2.5), max("a", "b"), len([3]int{}))
}
