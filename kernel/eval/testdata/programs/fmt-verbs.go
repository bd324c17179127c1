package main

import (
	"fmt"
	"time"
)

type Level int

type Tag string

type Record struct {
	Level  Level
	tag    Tag
	Values []float64
	index  map[Tag]Level
	Next   *Record
	raw    []byte
	wait   time.Duration
	Wait   time.Duration
}

func main() {
	r := Record{2, "t", []float64{1, 1e21, 1e-7}, map[Tag]Level{"b": 1, "a": 2}, nil, []byte("hi"), time.Second, time.Second}
	fmt.Printf("%v\n%+v\n%#v\n%v\n", r, &r, r, Record{})
	fmt.Printf("%T %T %T %T %T\n", r.index, []*Record{}, [2]Level{}, make(<-chan Tag), func(Level, ...Tag) error { return nil })
	fmt.Printf("%03d %x %c %q %6.2f %v\n", r.Level, r.tag, Level(65), r.tag, r.Values, struct{}{})
	format := "%d %s %[1]T %!\n"
	fmt.Printf(format, r.tag, r.Level)
	fmt.Print(r.tag, r.tag, r.Level, r.Level, "s", 1, "\n")
	var level Level
	var tag Tag
	n, err := fmt.Sscan("7 seven", &level, &tag)
	fmt.Println(n, err, level, tag)
}
