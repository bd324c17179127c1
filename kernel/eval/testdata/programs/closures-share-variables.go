package main

import (
	"fmt"
	"math"
)

func counter() (next func() int, reset func()) {
	n := 0
	return func() int { n++; return n }, func() { n = 0 }
}

func compose(fs ...func(float64) float64) func(float64) float64 {
	return func(x float64) float64 {
		for _, f := range fs {
			x = f(x)
		}
		return x
	}
}

func main() {
	next, reset := counter()
	other, _ := counter()
	fmt.Println(next(), next(), other())
	reset()
	fmt.Println(next(), compose(math.Abs, math.Sqrt, compose())(-16))
	var pointers []*int
	for i, step := 0, func() {}; i < 6; i++ {
		step = func() { i++ }
		step()
		pointers = append(pointers, &i)
	}
	for _, p := range pointers {
		var fresh int
		fresh += *p
		fmt.Print(fresh, " ")
	}
	memo := map[int]int{}
	var fib func(int) int
	fib = func(n int) int {
		if _, ok := memo[n]; !ok && n > 1 {
			memo[n] = fib(n-1) + fib(n-2)
		}
		return max(memo[n], min(n, 1))
	}
	var unset func()
	fmt.Println(fib(80), unset == nil, fib != nil)
}
