// Package maps is the source from which cells instantiate the standard maps.
package maps

import "iter"

// All yields the entries of m.
func All[M ~map[K]V, K comparable, V any](m M) iter.Seq2[K, V] {
	return func(yield func(K, V) bool) {
		for key, value := range m {
			if more := yield(key, value); !more {
				break
			}
		}
	}
}

// Keys yields the keys of m.
func Keys[M ~map[K]V, K comparable, V any](m M) iter.Seq[K] {
	return func(yield func(K) bool) {
		All(m)(func(key K, _ V) bool { return yield(key) })
	}
}

// Values yields the values of m.
func Values[M ~map[K]V, K comparable, V any](m M) iter.Seq[V] {
	return func(yield func(V) bool) {
		All(m)(func(_ K, value V) bool { return yield(value) })
	}
}

// Insert stores the entries of seq in m.
func Insert[M ~map[K]V, K comparable, V any](m M, seq iter.Seq2[K, V]) {
	seq(func(key K, value V) bool {
		m[key] = value
		return true
	})
}

// Collect makes a map of the entries of seq.
func Collect[K comparable, V any](seq iter.Seq2[K, V]) map[K]V {
	entries := map[K]V{}
	Insert(entries, seq)
	return entries
}

// Copy stores the entries of from in to.
func Copy[M1 ~map[K]V, M2 ~map[K]V, K comparable, V any](to M1, from M2) { Insert(to, All(from)) }

// Clone makes a shallow copy, which is nil if m is.
func Clone[M ~map[K]V, K comparable, V any](m M) M {
	if m == nil {
		return m
	}
	return M(Collect(All(m)))
}

// DeleteFunc removes the entries that unwanted picks.
func DeleteFunc[M ~map[K]V, K comparable, V any](m M, unwanted func(K, V) bool) {
	All(m)(func(key K, value V) bool {
		if unwanted(key, value) {
			delete(m, key)
		}
		return true
	})
}

// Equal tells whether a and b hold the same entries.
func Equal[M1, M2 ~map[K]V, K, V comparable](a M1, b M2) bool {
	return EqualFunc(a, b, func(x, y V) bool { return x == y })
}

// EqualFunc is Equal with values compared by same.
func EqualFunc[M1 ~map[K]V1, M2 ~map[K]V2, K comparable, V1, V2 any](a M1, b M2, same func(V1, V2) bool) bool {
	equal := len(a) == len(b)
	if equal {
		All(a)(func(key K, x V1) bool {
			y, present := b[key]
			equal = present && same(x, y)
			return equal
		})
	}
	return equal
}
