package main

import (
	"fmt"
)

type Empty struct{}

type Big struct {
	data [1000]float64
	tag  Empty
}

func fill(b Big, x float64) (Big, Empty, [0]int) {
	for i := range b.data {
		b.data[i] += x
	}
	return b, Empty{}, [0]int{}
}

func (b Big) Total(weights [4]float32, a, c, d, e, f, g, h, i, j, k int8, z complex64) (float64, complex64) {
	return b.data[999]*float64(weights[3]) + float64(a+c+d+e+f+g+h+i+j+k), z * z
}

func main() {
	var b Big
	c, e, none := fill(b, 2)
	fmt.Println(b.data[5], c.data[5], e, none, b == c, len(make([]Empty, 1<<40)))
	var totaller interface {
		Total([4]float32, int8, int8, int8, int8, int8, int8, int8, int8, int8, int8, complex64) (float64, complex64)
	} = c
	fmt.Println(totaller.Total([4]float32{3: 0.5}, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 1i))
	done := make(chan Empty, 1)
	done <- Empty{}
	fmt.Println(<-done, map[Empty]Empty{{}: {}}, any(e) == any(struct{}{}))
}
