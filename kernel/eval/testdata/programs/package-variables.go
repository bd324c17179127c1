package main

import (
	"fmt"
)

var (
	area   = width * height()
	width  = 3
	_      = register("blank")
	lo, hi = bounds()
	log    []string
)

func height() int { return width + 1 }

func bounds() (int, int) { return area - 1, area + 1 }

func register(name string) bool {
	log = append(log, name)
	return true
}

func init() { register("first init") }

func init() { register(fmt.Sprint("second init ", hi)) }

func main() {
	fmt.Println(area, lo, hi, log)
}
