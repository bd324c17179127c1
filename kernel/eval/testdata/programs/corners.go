package main

import "fmt"

type Box[T any] struct{}

type Row [2]any

func describe[T any]() string {
	type local struct{}
	return fmt.Sprintf("%T %T", local{}, Box[local]{})
}

func twice(yield func() bool) { _ = yield() && yield() }

func nestedDefers() (order []int) {
	n := 0
	for range twice {
		for range twice {
			n++
			defer func(n int) { order = append(order, n) }(n)
		}
	}
	return []int{0}
}

func try(f func()) {
	defer func() { fmt.Println(recover()) }()
	f()
}

func main() {
	fmt.Println(describe[[]int](), nestedDefers(), Row{1} == [2]any{1})
	var none *int
	length := 2
	try(func() { fmt.Println(&*none) })
	try(func() { _ = make([]int, length, 1) })
	try(func() { _ = append(make([]struct{}, 1<<63-1), struct{}{}) })
	try(func() { _ = fmt.Stringer(nil).String })
}
