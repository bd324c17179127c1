package main

import (
	"fmt"
	"iter"
	"slices"
)

type Pair[K comparable, V any] struct {
	Key   K
	value V
}

func (p Pair[K, V]) String() string { return fmt.Sprintf("%v=%v", p.Key, p.value) }

type List[T any] struct {
	head T
	tail *List[T]
}

func (l *List[T]) Push(v T) *List[T] { return &List[T]{v, l} }

func (l *List[T]) All() iter.Seq[T] {
	return func(yield func(T) bool) {
		for at := l; at != nil && yield(at.head); at = at.tail {
		}
	}
}

type Set[T comparable] = map[T]struct{}

type Box[T any] struct{ Content T }

func main() {
	var l *List[Pair[string, float64]]
	l = l.Push(Pair[string, float64]{"a", 1}).Push(Pair[string, float64]{"b", 0.5})
	fmt.Println(slices.Collect(l.All()), Set[int]{1: {}})
	fmt.Printf("%T %T %+v\n", Box[int]{}, Box[Box[[]string]]{}, Box[*int]{})
	_, same := any(Box[int]{}).(Box[int])
	_, other := any(Box[int]{}).(Box[uint])
	fmt.Println(same, other)
}
