package main

import (
	"fmt"
	"strconv"
)

func main() {
	x := 1
	if x := x + 1; x > 5 {
	} else if y := x * 10; y > 5 {
		x := "inner"
		fmt.Println(x, y)
	}
	{
		len, true, nil := 3, false, "nothing"
		type int = string
		var n int = "text"
		fmt.Println(len, true, nil, n)
	}
	p := &x
	x, err := strconv.Atoi("12")
	fmt.Println(x, *p, err)
	for _, fmt := range []int{1} {
		x += fmt
	}
	func(Plot, math int) { fmt.Println(x, Plot, math) }(1, 2)
}
