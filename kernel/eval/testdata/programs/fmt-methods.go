package main

import (
	"fmt"
)

type Qubit struct{ Theta float64 }

func (q Qubit) String() string   { return fmt.Sprintf("qubit(%.1f)", q.Theta) }
func (q Qubit) GoString() string { return "Qubit!" }

type Gate struct{ name string }

func (g *Gate) String() string { return "gate " + g.name }

type Percent float64

func (p Percent) Format(f fmt.State, verb rune) {
	digits, _ := f.Precision()
	fmt.Fprintf(f, "%c:%.*f%%", verb, digits, float64(p)*100)
}

type Both struct{}

func (Both) Error() string  { return "as error" }
func (Both) String() string { return "as stringer" }

type Register struct {
	Public  Qubit
	private Qubit
	Gate    *Gate
	Held    any
}

type Promoted struct {
	Qubit
	extra int
}

type Broken struct{}

func (Broken) String() string { panic("broken") }

func main() {
	q, g := Qubit{1}, Gate{"H"}
	fmt.Println(q, &q, g, &g, Both{}, Promoted{q, 1}, (*Qubit)(nil), Broken{})
	fmt.Printf("%v\n%+v\n", Register{q, q, &g, q}, Register{})
	fmt.Printf("%#v %q %12s|%x %f\n", q, q, q, q, q)
	fmt.Printf("%.1v %d %v\n", Percent(0.5), Percent(1), []Percent{0.25})
	fmt.Println([]any{q, &g}, []fmt.Stringer{q, nil}, map[Qubit]*Gate{q: &g}, [1]error{Both{}})
	printer := fmt.Sprint
	fmt.Println(printer(q, q), fmt.Sprint([]any{q, 1, 2}...), string(fmt.Appendf(nil, "%v", q)))
}
