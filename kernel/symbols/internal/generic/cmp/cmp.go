// Package cmp is the source from which cells instantiate the standard cmp.
package cmp

import "cmp"

// Less orders NaN before every number.
func Less[T cmp.Ordered](x, y T) bool {
	if x != x {
		return y == y
	}
	return x < y
}

// Compare is the sign of x - y in the order of Less.
func Compare[T cmp.Ordered](x, y T) int {
	switch {
	case x == y:
		return 0
	case Less(x, y):
		return -1
	case Less(y, x):
		return 1
	}
	return 0
}

// Or picks the first value that is not zero.
func Or[T comparable](values ...T) T {
	var none T
	for i := 0; i < len(values); i++ {
		if values[i] != none {
			return values[i]
		}
	}
	return none
}
