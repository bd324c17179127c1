package main

import (
	"fmt"
)

type Tree struct {
	key         int
	left, right *Tree
}

func (t *Tree) Insert(key int) *Tree {
	switch {
	case t == nil:
		return &Tree{key: key}
	case key < t.key:
		t.left = t.left.Insert(key)
	default:
		t.right = t.right.Insert(key)
	}
	return t
}

func (t *Tree) Walk(yield func(int) bool) bool {
	return t == nil || t.left.Walk(yield) && yield(t.key) && t.right.Walk(yield)
}

type Trie map[rune]Trie

type State func(int) State

type Nest []Nest

type Graph struct{ Edges []Edge }

type Edge struct {
	Weight float64
	To     *Graph
}

func main() {
	var root *Tree
	for _, key := range []int{5, 2, 8, 1, 9} {
		root = root.Insert(key)
	}
	root.Walk(func(key int) bool { fmt.Print(key, " "); return key < 8 })
	trie := Trie{'a': {'b': nil}, 'c': {}}
	var count State
	count = func(n int) State { fmt.Print(n); return count }
	count(1)(2)(3)
	g := &Graph{}
	g.Edges = append(g.Edges, Edge{0.5, g})
	fmt.Printf("\n%v %v %v %+v\n", trie, Nest{{}, {{}, nil}}, g.Edges[0].To.Edges[0].Weight, root.left.left)
}
