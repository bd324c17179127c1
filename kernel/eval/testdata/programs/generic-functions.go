package main

import (
	"fmt"
	"time"
)

type Number interface {
	~int | ~uint8 | ~float32 | ~float64
}

type Volts float64

func (v Volts) String() string { return fmt.Sprint(float64(v), " V") }
func (v *Volts) Set(s string)  { *v = Volts(len(s)) }

func Mean[T Number](xs ...T) (mean T) {
	for _, x := range xs {
		mean += x
	}
	return mean / T(len(xs))
}

func Parse[T any, P interface {
	*T
	Set(string)
}](s string) T {
	var v T
	P(&v).Set(s)
	return v
}

func Kind[T any](v T) string {
	type wrapped struct{ v T }
	switch any(v).(type) {
	case int:
		return "int"
	case []T:
		return "slice"
	}
	return fmt.Sprintf("%T %v", *new(T), wrapped{v})
}

func First[S ~string | ~[]byte](s S) (byte, S) { return s[0], s[1:] }

func Apply[T, U any](x T, f func(T) U) U { return f(x) }

func Names[T fmt.Stringer](xs []T) (names []string) {
	for _, x := range xs {
		names = append(names, T.String(x))
	}
	return
}

func main() {
	fmt.Println(Mean(1, 2), Mean(1, 2.0), Mean[uint8](200, 100), Mean[float32](0.1, 0.2), Mean(Volts(1), 2))
	fmt.Println(Parse[Volts]("abc"), Kind(1), Kind(Volts(2)), Kind[error](nil), Apply(2.5, Kind))
	fmt.Println(First("go"))
	fmt.Println(First([]byte("go")))
	var average func(...float64) float64 = Mean
	fmt.Println(average(1, 4), Names([]Volts{1}), Names([]time.Month{2}), Names([]fmt.Stringer{Volts(3)}))
}
