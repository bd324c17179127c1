package main

import (
	"fmt"
	"maps"
	"slices"
)

type Site struct {
	row, column int
}

type Label string

func main() {
	spin := map[Site]float64{{0, 1}: 0.5, {1, 0}: -0.5}
	spin[Site{0, 1}] *= 4
	spin[Site{2, 2}]--
	groups := map[bool][]int{}
	nested := map[string]map[int]*Site{"a": {1: {3, 4}}}
	for i := range 5 {
		groups[i%2 == 0] = append(groups[i%2 == 0], i)
	}
	nested["a"][1].row++
	fmt.Println(spin, groups, *nested["a"][1], nested["none"][7] == nil)
	mixed := map[any]int{1: 1, 1.0: 2, "x": 3, Label("x"): 4, Site{}: 5, [1]int{}: 6, nil: 7}
	fmt.Println(len(mixed), mixed[1.0], mixed[Label("x")], mixed[Site{}], mixed[nil], mixed[int8(1)])
	visited := 0
	for range spin {
		visited++
		for other := range spin {
			delete(spin, other)
		}
	}
	set := map[Label]struct{}{"b": {}, "a": {}}
	_, present := set["a"]
	fmt.Println(visited, set, present, slices.Sorted(maps.Keys(set)))
}
