package dsl

import (
	"fmt"
	"math"

	"petz/dsl/host"
)

// fail ends the cell with one sentence.
func fail(format string, arguments ...any) {
	panic(host.Failure{Err: fmt.Errorf(format, arguments...)})
}

func check(err error) {
	if err != nil {
		panic(host.Failure{Err: err})
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
