// Package errors is the source from which cells instantiate the standard errors.AsType.
package errors

import "errors"

// AsType finds the first E in the tree of err.
func AsType[E error](err error) (E, bool) {
	var found E
	ok := errors.As(err, &found)
	return found, ok
}
