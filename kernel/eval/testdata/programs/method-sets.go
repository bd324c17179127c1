package main

import (
	"fmt"
	"math"
)

type Counter struct{ n int }

func (c Counter) Value() int { return c.n }
func (c *Counter) Add(k int) { c.n += k }

type Valuer interface{ Value() int }

type Adder interface {
	Valuer
	Add(int)
}

type ByValue struct{ Counter }
type ByPointer struct{ *Counter }
type ByInterface struct{ Valuer }
type Deep struct {
	ByValue
	n string
}

type Function func(float64) float64

func (f Function) Slope(x float64) float64 { return f(x+0.5) - f(x-0.5) }

type Stack []int

func (s *Stack) Push(values ...int) { *s = append(*s, values...) }

func main() {
	for _, v := range []any{Counter{}, &Counter{}, ByValue{}, &ByValue{}, ByPointer{}, ByInterface{}, &Deep{}, struct{ *Deep }{}} {
		_, values := v.(Valuer)
		_, adds := v.(Adder)
		fmt.Printf("%T %v %v\n", v, values, adds)
	}
	var d Deep
	var adder Adder = &d
	adder.Add(2)
	value := d.Value
	(*Deep).Add(&d, 3)
	Adder.Add(adder, 4)
	fmt.Println(value(), Deep.Value(d), ByInterface{adder}.Value(), Valuer(adder) == Valuer(&d), d)
	counters := []Counter{{1}}
	counters[0].Add(1)
	var s Stack
	s.Push()
	s.Push(1, 2)
	fmt.Println(counters, s, Function(math.Abs).Slope(2), Function.Slope(math.Abs, -2))
}
