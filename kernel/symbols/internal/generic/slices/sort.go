package slices

import (
	"cmp"
	"sort"
)

// Sort sorts in the natural order, and the usual element types at compiled speed.
func Sort[S ~[]E, E cmp.Ordered](s S) {
	switch usual := any([]E(s)).(type) {
	case []float64:
		sort.Float64s(usual)
	case []int:
		sort.Ints(usual)
	case []string:
		sort.Strings(usual)
	default:
		SortFunc(s, natural[E]())
	}
}

// SortFunc sorts by order, and leaves ties where compiled Go does.
func SortFunc[S ~[]E, E any](s S, order func(a, b E) int) { arrange(s, order, false) }

// SortStableFunc sorts by order, and keeps ties as they were.
func SortStableFunc[S ~[]E, E any](s S, order func(a, b E) int) { arrange(s, order, true) }

// arrange has the compiled sort, which is the algorithm of the standard slices too,
// sort the indices. So no element has to cross into compiled code.
func arrange[E any](s []E, order func(a, b E) int, stable bool) {
	before := Clone(s)
	source := make([]int, len(s))
	for i := range source {
		source[i] = i
	}
	less := func(i, j int) bool { return order(before[source[i]], before[source[j]]) < 0 }
	if stable {
		sort.SliceStable(source, less)
	} else {
		sort.Slice(source, less)
	}
	for i, j := range source {
		s[i] = before[j]
	}
}

// IsSortedFunc tells whether no element is less than the one before it.
func IsSortedFunc[S ~[]E, E any](s S, order func(a, b E) int) bool {
	unchecked := len(s)
	for unchecked > 1 && order(s[unchecked-1], s[unchecked-2]) >= 0 {
		unchecked--
	}
	return unchecked <= 1
}

// IsSorted is IsSortedFunc in the natural order.
func IsSorted[S ~[]E, E cmp.Ordered](s S) bool { return IsSortedFunc(s, natural[E]()) }

// Reverse turns s round in place.
func Reverse[S ~[]E, E any](s S) {
	for i := 0; i < len(s)/2; i++ {
		mirror := len(s) - 1 - i
		s[i], s[mirror] = s[mirror], s[i]
	}
}
