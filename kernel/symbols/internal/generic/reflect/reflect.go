// Package reflect is the source from which cells instantiate the generic functions
// of the standard reflect.
package reflect

import "reflect"

// TypeFor describes T.
func TypeFor[T any]() reflect.Type { return reflect.TypeOf(new(T)).Elem() }

// TypeAssert gives what v holds, if that is a T.
func TypeAssert[T any](v reflect.Value) (T, bool) {
	held, ok := v.Interface().(T)
	return held, ok
}
