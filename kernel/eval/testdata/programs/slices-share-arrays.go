package main

import (
	"fmt"
)

func main() {
	base := []int{0, 1, 2, 3, 4, 5}
	view := base[1:3]
	view = append(view, 30)
	clipped := append(base[1:3:3], 40)
	clipped[0] = -1
	fmt.Println(base, view, clipped, cap(view), view[:5])
	copy(base[1:], base)
	array := [3]int(base)
	pointer := (*[2]int)(base)
	array[0], pointer[1] = 7, 8
	fmt.Println(base, array, *pointer, len(pointer), pointer[:1])
	var none []int
	fmt.Println(none == nil, none[:0] == nil, append(none, none...) == nil, []int{} == nil, append([]any(nil), nil))
	grid := make([][]float64, 2, 5)
	for i := range grid {
		grid[i] = make([]float64, 2)
		grid[i][i] = 1
	}
	fmt.Println(grid, cap(grid), [...]string{3: "d", 1: "b", "c"}, [][]*[1]int{{{1}}}[0][0][0])
	for i, x := range base {
		base = append(base[:0:0], x)
		fmt.Print(i, x, " ")
	}
}
