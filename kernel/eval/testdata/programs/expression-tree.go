package main

import (
	"fmt"
)

type Expr interface {
	Eval(x float64) float64
	derive() Expr
}

type (
	Const float64
	X     struct{}
	Sum   []Expr
	Times struct{ a, b Expr }
)

func (c Const) Eval(float64) float64   { return float64(c) }
func (X) Eval(x float64) float64       { return x }
func (t Times) Eval(x float64) float64 { return t.a.Eval(x) * t.b.Eval(x) }

func (s Sum) Eval(x float64) (total float64) {
	for _, term := range s {
		total += term.Eval(x)
	}
	return
}

func (Const) derive() Expr   { return Const(0) }
func (X) derive() Expr       { return Const(1) }
func (t Times) derive() Expr { return Sum{Times{t.a.derive(), t.b}, Times{t.a, t.b.derive()}} }

func (s Sum) derive() Expr {
	var terms Sum
	for _, term := range s {
		terms = append(terms, term.derive())
	}
	return terms
}

func main() {
	var e Expr = Sum{Times{X{}, Times{X{}, X{}}}, Const(2)}
	for range 3 {
		fmt.Println(e.Eval(2))
		e = e.derive()
	}
	fmt.Printf("%v %+v %#v\n", Times{X{}, Const(2)}.derive(), Times{Const(1), nil}, Sum{Const(1)})
}
