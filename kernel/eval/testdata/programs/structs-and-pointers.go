package main

import (
	"fmt"
)

type Vec struct{ X, Y float64 }

type Body struct {
	Vec
	velocity *Vec
	trail    [2]Vec
	_        int
}

func moved(b Body) Body {
	b.X++
	b.velocity.Y++
	b.trail[1].X++
	return b
}

func main() {
	b := Body{Vec: Vec{1, 2}, velocity: &Vec{}}
	c := moved(b)
	fmt.Println(b.Vec, c.Vec, *b.velocity, b.trail, c.trail, b == c, b == b)
	x := &b.X
	b = c
	*x *= 10
	p := &b.trail[0]
	q := &p
	**q = Vec{Y: 5}
	fmt.Println(b.X, b.trail, p == &b.trail[0], p == &c.trail[0])
	bodies := []Vec{{1, 1}, {2, 2}}
	for _, v := range bodies {
		v.X = 0
	}
	plain := struct{ X, Y float64 }(bodies[1])
	type tagged struct {
		X, Y float64 `unit:"m"`
	}
	fmt.Printf("%v %+v %T %v %v\n", bodies, plain, plain, tagged(plain), &bodies[0])
}
