// Package atomic is the source from which cells instantiate Pointer of sync/atomic.
package atomic

import "sync/atomic"

// A Pointer is a *T that goroutines may share.
type Pointer[T any] struct{ held atomic.Value }

// Load reads the pointer.
func (p *Pointer[T]) Load() *T {
	value, _ := p.held.Load().(*T)
	return value
}

// Store sets the pointer.
func (p *Pointer[T]) Store(value *T) { p.held.Store(value) }

// Swap sets the pointer and gives what it was.
func (p *Pointer[T]) Swap(value *T) *T {
	before, _ := p.held.Swap(value).(*T)
	return before
}

// CompareAndSwap sets the pointer if it is as expected.
func (p *Pointer[T]) CompareAndSwap(expected, value *T) bool {
	p.held.CompareAndSwap(nil, (*T)(nil)) // an empty Value is not yet a nil *T
	return p.held.CompareAndSwap(expected, value)
}
