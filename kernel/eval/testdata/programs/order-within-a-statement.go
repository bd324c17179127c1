package main

import (
	"encoding/json"
	"fmt"
)

type Pair struct{ A, B int }

type Stack struct{ items []int }

//go:noinline
func (s *Stack) Pop() int {
	last := s.items[len(s.items)-1]
	s.items = s.items[:len(s.items)-1]
	return last
}

var counter int

//go:noinline
func next() int {
	counter++
	return counter
}

func both() (int, int) { return counter, next() }

func decode(text string) (Pair, error) {
	var p Pair
	return p, json.Unmarshal([]byte(text), &p)
}

func locals() {
	n, flag, pair, name := 1, false, Pair{}, "a"
	xs, m := []int{1, 2, 3}, map[string]int{"a": 1, "ab": 2}
	var change func() int
	change = func() int {
		n, flag, name = n*2, !flag, name+"b"
		pair.A++
		xs[0]++
		m["a"]++
		return n
	}
	fmt.Println(n, flag, pair, pair.A, name, xs[0], m["a"], len(name), name[:1], change())
	fmt.Println(n+change(), n*n-change()+n)
	before := n
	after := change()
	fmt.Println(before, after, []int{n, change(), n}, Pair{n, change()})
	a, b := n, change()
	xs[n%3], n = change(), n+1
	xs = append(xs, n, change())
	n += change()
	if n < change() {
		fmt.Println("read before the call")
	}
	var (
		c = n
		d = change()
	)
	fmt.Println(a, b, c, d, xs, n)
}

func main() {
	fmt.Println(counter, next(), counter, next())
	fmt.Println(counter*10 + next())
	fmt.Println(both())
	fmt.Println(decode(`{"A": 1, "B": 2}`))
	s := &Stack{[]int{1, 2, 3, 4}}
	fmt.Println(s.items, len(s.items), s.Pop(), len(s.items))
	locals()
}
