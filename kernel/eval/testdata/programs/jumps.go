package main

import (
	"fmt"
)

func find(grid [][]int, wanted int) (i, j int) {
rows:
	for i = range grid {
		for j = range grid[i] {
			switch v := grid[i][j]; {
			case v < 0:
				continue rows
			case v == 0:
				break
			case v == wanted:
				break rows
			}
		}
	}
	return
}

func retry() (closures []func() int) {
	n := 0
again:
	captured := n
	closures = append(closures, func() int { return captured })
	if n++; n < 3 {
		goto again
	}
	return
}

func main() {
	fmt.Println(find([][]int{{-1, 7}, {0, 7, 1}, {7}}, 7))
	for _, f := range retry() {
		fmt.Print(f())
	}
	var slot struct{ i, v int }
	for slot.i, slot.v = range []int{4, 5} {
	}
	n := 3
	for i := range n {
		n, i = 10, i+5
		fmt.Print(" ", i)
	}
	for range -1 {
		fmt.Print("never")
	}
	fmt.Println(slot)
}
