// Package slices is the source from which cells instantiate the standard slices.
package slices

import (
	"cmp"
	"sort"
)

// IndexFunc finds the first element that wanted picks, or gives -1.
func IndexFunc[S ~[]E, E any](s S, wanted func(E) bool) int {
	at := 0
	for at < len(s) && !wanted(s[at]) {
		at++
	}
	if at == len(s) {
		return -1
	}
	return at
}

// Index finds the first v, or gives -1.
func Index[S ~[]E, E comparable](s S, v E) int {
	return IndexFunc(s, func(e E) bool { return v == e })
}

// Contains tells whether v is in s.
func Contains[S ~[]E, E comparable](s S, v E) bool { return Index(s, v) != -1 }

// ContainsFunc tells whether wanted picks any element.
func ContainsFunc[S ~[]E, E any](s S, wanted func(E) bool) bool { return IndexFunc(s, wanted) != -1 }

// BinarySearchFunc finds where target is or belongs in a sorted slice.
func BinarySearchFunc[S ~[]E, E, T any](s S, target T, order func(E, T) int) (int, bool) {
	at := sort.Search(len(s), func(i int) bool { return order(s[i], target) >= 0 })
	return at, at < len(s) && order(s[at], target) == 0
}

// BinarySearch is BinarySearchFunc in the natural order.
func BinarySearch[S ~[]E, E cmp.Ordered](s S, target E) (int, bool) {
	return BinarySearchFunc(s, target, natural[E]())
}

// CompareFunc orders two slices as a dictionary does.
func CompareFunc[S1 ~[]E1, S2 ~[]E2, E1, E2 any](a S1, b S2, order func(E1, E2) int) int {
	for i := 0; i < len(a) && i < len(b); i++ {
		if sign := order(a[i], b[i]); sign != 0 {
			return sign
		}
	}
	return cmp.Compare(len(a), len(b))
}

// Compare is CompareFunc in the natural order.
func Compare[S ~[]E, E cmp.Ordered](a, b S) int { return CompareFunc(a, b, natural[E]()) }

// EqualFunc tells whether a and b are the same, element by element.
func EqualFunc[S1 ~[]E1, S2 ~[]E2, E1, E2 any](a S1, b S2, same func(E1, E2) bool) bool {
	equal := len(a) == len(b)
	for i := 0; equal && i < len(a); i++ {
		equal = same(a[i], b[i])
	}
	return equal
}

// Equal is EqualFunc by ==.
func Equal[S ~[]E, E comparable](a, b S) bool {
	return EqualFunc(a, b, func(x, y E) bool { return x == y })
}

// Min is the least element, or NaN if there is one.
func Min[S ~[]E, E cmp.Ordered](s S) E {
	return fold("Min", s, func(best, e E) E { return min(best, e) })
}

// Max is the greatest element, or NaN if there is one.
func Max[S ~[]E, E cmp.Ordered](s S) E {
	return fold("Max", s, func(best, e E) E { return max(best, e) })
}

// MinFunc is the first of the least elements.
func MinFunc[S ~[]E, E any](s S, order func(a, b E) int) E {
	return fold("MinFunc", s, func(best, e E) E { return choose(order(e, best) < 0, e, best) })
}

// MaxFunc is the first of the greatest elements.
func MaxFunc[S ~[]E, E any](s S, order func(a, b E) int) E {
	return fold("MaxFunc", s, func(best, e E) E { return choose(order(e, best) > 0, e, best) })
}

func fold[E any](name string, s []E, better func(best, e E) E) E {
	if len(s) == 0 {
		panic("slices." + name + ": empty list")
	}
	best := s[0]
	for _, e := range s[1:] {
		best = better(best, e)
	}
	return best
}

func choose[E any](first bool, a, b E) E {
	if first {
		return a
	}
	return b
}

func natural[E cmp.Ordered]() func(a, b E) int {
	return func(a, b E) int { return cmp.Compare(a, b) }
}
