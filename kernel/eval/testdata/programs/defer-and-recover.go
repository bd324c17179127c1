package main

import (
	"fmt"
	"sort"
)

func try(name string, f func()) {
	defer func() { fmt.Println(name, recover()) }()
	f()
}

func helper() any { return recover() }

type Guard struct{ name string }

func (g Guard) Catch() { fmt.Println(g.name, "caught", recover()) }

func unnamed() int {
	n := 1
	defer func() { n++; recover() }()
	panic(n)
}

func named() (n int) {
	defer func() { n *= 10; recover() }()
	defer func() { n++; panic("late") }()
	return 4
}

func main() {
	try("replaced", func() {
		defer func() { panic(fmt.Sprint("second after ", recover())) }()
		panic("first")
	})
	try("indirect", func() {
		defer func() { fmt.Println("helper saw", helper()) }()
		panic("passes")
	})
	try("method", func() {
		g := Guard{"early"}
		defer g.Catch()
		g.name = "late"
		panic(3)
	})
	try("interface", func() {
		var c interface{ Catch() } = &Guard{"wrapped"}
		defer c.Catch()
		panic(4)
	})
	try("nested", func() {
		defer func() { try("inner", func() { panic("own") }); try("calm", func() {}) }()
		panic("outer")
	})
	try("nil function", func() {
		var f func()
		defer f()
		fmt.Println("still runs")
	})
	try("builtins", func() {
		m, ch := map[int]int{1: 1}, make(chan int)
		defer func() { _, open := <-ch; fmt.Println(m, open) }()
		defer delete(m, 1)
		defer close(ch)
		defer panic("deferred")
	})
	try("through compiled code", func() { sort.Slice([]int{2, 1}, func(i, j int) bool { panic("less") }) })
	fmt.Println(unnamed(), named(), recover())
}
