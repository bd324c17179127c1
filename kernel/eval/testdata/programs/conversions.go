package main

import (
	"fmt"
	"io"
	"strings"
)

type Celsius float64

type Bytes []byte

type Runes []rune

type Text string

type Handler func(int) int

type A struct{ x, y int }

type B A

func (b B) String() string { return "B" }

type Source <-chan int

func main() {
	big := int64(1<<53 + 1)
	odd := uint64(1<<63 + 1025)
	half := int64(1<<60 + 1<<36 + 1)
	fmt.Println(float64(big), int64(float64(big)), float64(odd), float32(half), float32(float64(half)) == float32(half))
	fmt.Println(Bytes(Text("é")), Runes("é"), Text(Runes{233}), Text(Bytes{65}), []byte("") == nil, string([]byte(nil)) == "")
	a := A{1, 2}
	b := (*B)(&a)
	b.x = 5
	fmt.Println(a, *b, A(*b), Handler(func(n int) int { return -n })(1), Source(make(chan int)) != nil)
	tiny, c := 1e-46, Celsius(-0.9)
	fmt.Println(float32(tiny), int(c), complex64(complex(1e39*tiny*1e46, 0.1)), string(rune(big)), uint8(int(c)-1))
	var r io.Reader = strings.NewReader("")
	_, seeks := r.(io.Seeker)
	_, writes := r.(io.Writer)
	var none error
	fmt.Println(seeks, writes, any(none) == nil, []any{none, r == nil})
}
