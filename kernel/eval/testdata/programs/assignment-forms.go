package main

import (
	"fmt"
)

type Grid struct {
	cells map[[2]int][]float64
	next  *Grid
}

func three() (int, float64, error) { return 1, 2.5, nil }

func wider() (any, any, any) { return three() }

type Flag bool

func main() {
	g := Grid{cells: map[[2]int][]float64{{0, 1}: {1, 2}}}
	g.cells[[2]int{0, 1}][1] *= 3
	var a any
	var err error
	a, g.cells[[2]int{0, 1}][0], err = three()
	fmt.Println(a, g.cells, err)
	fmt.Println(wider())
	var found Flag
	a, found = g.cells[[2]int{}]
	_, _ = a.(int)
	fmt.Printf("%T %T %v\n", a, found, found)
	p := &g
	p, p.next = nil, &Grid{}
	fmt.Println(p == nil, g.next != nil)
	x := []int{1, 2, 3}
	i := 0
	for i, x[i] = range x {
	}
	x[0], x[0] = 7, 8
	fmt.Println(i, x)
	m := map[string]int{}
	ch := make(chan int, 1)
	ch <- 4
	select {
	case m["got"], found = <-ch:
	}
	fmt.Println(m, found)
}
