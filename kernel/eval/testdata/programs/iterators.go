package main

import (
	"fmt"
	"iter"
)

func count(n int) iter.Seq[int] {
	return func(yield func(int) bool) {
		defer fmt.Print("[done] ")
		for i := range n {
			if !yield(i) {
				return
			}
		}
	}
}

func product(wanted int) (a, b int) {
	defer func() { a *= 100 }()
outer:
	for i := range count(4) {
		defer fmt.Print("deferred ", i, " ")
		for j := range count(4) {
			if j > i {
				continue outer
			}
			if i*j == wanted {
				return i, j
			}
		}
	}
	return -1, -1
}

func stubborn(yield func() bool) {
	yield()
	yield()
}

func main() {
	fmt.Println(product(2))
	next, stop := iter.Pull(count(5))
	fmt.Println(next())
	fmt.Println(next())
	stop()
	fmt.Println(next())
	func() {
		defer func() { fmt.Println(recover()) }()
		for range stubborn {
			break
		}
	}()
}
