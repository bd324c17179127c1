package main

import (
	"fmt"
	"time"
)

type Failure struct{}

func (*Failure) Error() string { return "failure" }

func typedNil() error {
	var f *Failure
	return f
}

type Metres float64
type Seconds float64
type Length = Metres

func describe(v any) string {
	switch x := v.(type) {
	case nil:
		return "nil"
	case Metres, *Metres:
		return fmt.Sprintf("length %T", x)
	case []Seconds:
		return fmt.Sprint("times ", len(x))
	case func(Metres) Seconds:
		return fmt.Sprint("pace ", x(2))
	case map[Seconds]Metres:
		return "track"
	case error:
		return "error " + x.Error()
	case fmt.Stringer:
		return "stringer " + x.String()
	case struct{ A int }:
		return "anonymous"
	}
	return fmt.Sprintf("other %T", v)
}

func local() any {
	type Metres float64
	return Metres(1)
}

func main() {
	fmt.Println(typedNil() == nil, typedNil() == (*Failure)(nil), any(Metres(1)) == any(Seconds(1)), any(Metres(1)) == Length(1))
	for _, v := range []any{
		nil, Length(1), new(Metres), Seconds(1), 1.0, []Seconds{1}, []float64{1}, typedNil(), Failure{}, time.Second, local(),
		func(m Metres) Seconds { return Seconds(m) }, func(float64) float64 { return 0 }, map[Seconds]Metres{}, struct{ A int }{},
	} {
		fmt.Println(describe(v))
	}
}
