package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strconv"
)

var ErrDiverged = errors.New("diverged")

type StepError struct {
	Step  int
	cause error
}

func (e StepError) Error() string { return fmt.Sprintf("step %d: %v", e.Step, e.cause) }
func (e StepError) Unwrap() error { return e.cause }

type Timeout struct{}

func (*Timeout) Error() string        { return "timeout" }
func (*Timeout) Is(target error) bool { return target == context.DeadlineExceeded }
func (*Timeout) Temporary() bool      { return true }

type Many []error

func (m Many) Error() string   { return fmt.Sprint(len(m), " errors") }
func (m Many) Unwrap() []error { return m }

func main() {
	err := fmt.Errorf("solve: %w", Many{StepError{3, ErrDiverged}, errors.Join(io.EOF, &Timeout{})})
	fmt.Println(err, errors.Is(err, ErrDiverged), errors.Is(err, context.DeadlineExceeded), errors.Is(err, fs.ErrExist))
	fmt.Println(errors.AsType[StepError](err))
	fmt.Println(errors.AsType[*fs.PathError](err))
	var temporary interface{ Temporary() bool }
	fmt.Println(errors.As(err, &temporary), temporary, errors.Is(err, StepError{3, ErrDiverged}))
	many, ok := errors.Unwrap(err).(Many)
	fmt.Printf("%v %v %T\n", len(many), ok, errors.Unwrap(err))
	_, err = strconv.Atoi("x")
	if e, ok := err.(*strconv.NumError); ok {
		fmt.Println(e.Func, e.Err == strconv.ErrSyntax)
	}
}
