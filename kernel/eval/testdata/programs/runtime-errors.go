package main

import (
	"fmt"
	"runtime"
)

type Shape interface{ Area() float64 }

type Square struct{ side float64 }

func (s Square) Area() float64 { return s.side * s.side }

func try(f func()) {
	defer func() {
		r := recover()
		_, isRuntime := r.(runtime.Error)
		fmt.Println(isRuntime, r)
	}()
	f()
}

func main() {
	s, a, text, five, minus := make([]int, 2, 3), [2]int{}, "ab", 5, -1
	var square *Square
	var shape Shape
	var m map[int]int
	var ch chan int
	try(func() { _ = s[minus] })
	try(func() { s[five] = 1 })
	try(func() { _ = a[five] })
	try(func() { _ = text[five] })
	try(func() { _ = s[:five] })
	try(func() { _ = s[five:] })
	try(func() { _ = s[1:2:five] })
	try(func() { _ = text[:five] })
	try(func() { _ = [3]int(s) })
	try(func() { _ = make([]int, minus) })
	try(func() { _ = make([]int, five, 1+minus) })
	try(func() { _ = 1 % (five - 5) })
	try(func() { _ = five << minus })
	try(func() { _ = square.side })
	try(func() { _ = *square })
	try(func() { shape.Area() })
	try(func() { _ = shape.Area })
	try(func() { m[1] = 1 })
	try(func() { close(ch) })
	try(func() { ch = make(chan int); close(ch); ch <- 1 })
	try(func() { _ = any(five).(string) })
	try(func() { _ = any(five).(Shape) })
	try(func() { _ = shape.(Square) })
	try(func() { _ = Shape(Square{}).(*Square) })
	try(func() { _ = any(s) == any(s) })
	try(func() { _ = map[any]int{s: 1} })
	try(func() { panic(nil) })
}
