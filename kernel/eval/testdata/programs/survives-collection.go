package main

import (
	"fmt"
	"runtime"
	"strconv"
)

type Node struct {
	label    string
	children []*Node
	weight   func() float64
	extra    any
	index    map[string]*Node
}

func (n *Node) String() string { return n.label }

func grow(depth int) *Node {
	n := &Node{label: strconv.Itoa(depth), index: map[string]*Node{}}
	n.weight = func() float64 { return float64(depth + len(n.children)) }
	for i := 0; depth > 0 && i < 3; i++ {
		child := grow(depth - 1)
		n.children, n.index[strconv.Itoa(i)] = append(n.children, child), child
		n.extra = [2]fmt.Stringer{child, n}
	}
	return n
}

func (n *Node) total() (sum float64) {
	for _, child := range n.index {
		sum += child.total()
	}
	return sum + n.weight()
}

func main() {
	root := grow(5)
	for range 3 {
		runtime.GC()
		grow(4)
	}
	fmt.Println(root.total(), root.extra, root.children[2].children)
}
