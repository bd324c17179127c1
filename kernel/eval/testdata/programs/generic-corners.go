package main

import (
	"cmp"
	"errors"
	"fmt"
)

type Tree[K cmp.Ordered, V any] struct {
	key      K
	value    V
	children [2]*Tree[K, V]
}

func (t *Tree[K, V]) Put(key K, value V) *Tree[K, V] {
	if t == nil {
		return &Tree[K, V]{key: key, value: value}
	}
	side := &t.children[max(0, cmp.Compare(key, t.key))]
	*side = (*side).Put(key, value)
	return t
}

type Monoid[T any] interface {
	Zero() T
	Plus(T) T
}

type Sum int

func (Sum) Zero() Sum        { return 0 }
func (a Sum) Plus(b Sum) Sum { return a + b }

func Fold[T Monoid[T]](xs ...T) T {
	total := (*new(T)).Zero()
	for _, x := range xs {
		plus := total.Plus
		total = plus(x)
	}
	return total
}

type Option[T any] struct{ value *T }

func (o Option[T]) Error() string { return fmt.Sprintf("no %T", *new(T)) }

type Named[T any] struct {
	Option[T]
	name string
}

func Convert[To, From ~int8 | ~int | ~float32 | ~float64](x From) To { return To(x) * 100 / 3 }

func Equal[T comparable](a, b T) (same bool) {
	defer func() { _ = recover() }()
	return a == b
}

func Drain[C ~chan E, E any](c C) (all []E) {
	close(c)
	for e := range c {
		all = append(all, e)
	}
	return
}

func main() {
	var t *Tree[string, []int]
	t = t.Put("m", nil).Put("a", []int{1}).Put("z", []int{2})
	fmt.Println(*t.children[0], t.children[1].key, Fold[Sum](1, 2, 3))
	var err error = Named[Sum]{}
	fmt.Println(err, errors.As(err, new(Named[Sum])), errors.As(err, new(Named[int])))
	fmt.Println(Convert[int8](2.9), Convert[float32](2), Convert[int](int8(-2)), Equal[any](1, 1), Equal[any]([]int{}, []int{}))
	c := make(chan Sum, 1)
	c <- 4
	fmt.Printf("%v %T %T\n", Drain(c), Fold[Sum], t)
}
