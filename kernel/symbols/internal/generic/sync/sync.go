// Package sync is the source from which cells instantiate the generic functions of
// the standard sync.
package sync

import "sync"

// OnceValue calls f at most once, and repeats its result or its panic.
func OnceValue[T any](f func() T) func() T {
	var kept T
	once := sync.OnceFunc(func() { kept = f() })
	return func() T {
		once()
		return kept
	}
}

// OnceValues is OnceValue for two results.
func OnceValues[T1, T2 any](f func() (T1, T2)) func() (T1, T2) {
	var first T1
	var second T2
	once := sync.OnceFunc(func() { first, second = f() })
	return func() (T1, T2) {
		once()
		return first, second
	}
}
