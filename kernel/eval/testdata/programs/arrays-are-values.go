package main

import (
	"fmt"
)

type Pauli [2][2]complex128

func (a Pauli) Times(b Pauli) (c Pauli) {
	for i := range 2 {
		for j := range 2 {
			for k := range 2 {
				c[i][j] += a[i][k] * b[k][j]
			}
		}
	}
	return
}

func main() {
	x, y := Pauli{{0, 1}, {1, 0}}, Pauli{{0, -1i}, {1i, 0}}
	fmt.Println(x.Times(y), x.Times(x) == y.Times(y))
	row := x[0]
	row[0] = 9
	x[0], x[1] = x[1], x[0]
	a := [3]int{1, 2, 3}
	for i, v := range a {
		a[2] = 100
		fmt.Print(i, v, " ")
	}
	for i, v := range &a {
		a[2] = 200
		fmt.Print(i, v, " ")
	}
	a = [3]int{a[2], a[0], a[1]}
	var held any = a
	ch := make(chan [3]int, 1)
	ch <- a
	a[0] = 0
	fmt.Println(x, row, a, held, <-ch)
	var absent *[2]int
	for i := range absent {
		fmt.Print(i)
	}
}
