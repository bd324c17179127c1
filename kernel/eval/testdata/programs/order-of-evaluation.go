package main

import (
	"fmt"
)

var calls []string

func note(name string, n int) int {
	calls = append(calls, name)
	return n
}

func pair() (int, string) { return note("pair", 1), "one" }

func both(n int, s ...string) string { return fmt.Sprint(n, s) }

func main() {
	a, m := []int{0, 0, 0}, map[int]int{}
	a[note("index", 1)], m[note("key", 2)] = note("first", 3), note("second", 4)
	a[note("once", 2)] += note("addend", 5)
	m[note("counted", 2)]++
	_ = note("left", 0) > 0 && note("skipped", 1) > 0 || note("right", 1) > 0
	_ = []int{2: note("x", 1), 0: note("y", 2)}
	switch note("tag", 2) {
	case note("one", 1), note("two", 2), note("three", 3):
	}
	for range note("bound", 2) {
	}
	fmt.Println(both(pair()))
	fmt.Println(a, m, calls)
}
