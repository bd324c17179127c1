package run

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"sync/atomic"

	"petz/dsl/host"
	"petz/kernel/cell"
)

// A dslHost leads the DSL to the cell that called it.
type dslHost struct{ machine *Machine }

func attachHost(m *Machine) { host.Attach(dslHost{m}) }

func (h dslHost) Context() context.Context { return h.machine.caller().ctx }
func (h dslHost) Display(b host.Bundle)    { h.machine.frontend().Display(cell.Bundle(b)) }
func (h dslHost) Progress(line string)     { h.machine.frontend().Progress(line) }

func (h dslHost) Warn(sentence string) {
	fmt.Fprintln(h.machine.frontend().Stderr(), "warning:", sentence)
}

// Require is the operation that ends the cell with a sentence unless condition holds.
func Require(condition *atomic.Bool, sentence string) Op {
	return func([]reflect.Value) []reflect.Value {
		if !condition.Load() {
			refuse(errors.New(sentence))
		}
		return nil
	}
}

// refuse ends the cell with one sentence, as the DSL does.
func refuse(err error) {
	if err != nil {
		panic(host.Failure{Err: err})
	}
}
