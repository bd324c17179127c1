package main

import (
	"fmt"
	"io"
)

func source(name string, ch chan int) chan int {
	fmt.Print(name, " ")
	return ch
}

func main() {
	full, empty := make(chan int, 1), make(chan int)
	full <- 1
	select {
	case source("a", full) <- len(source("b", nil)):
	case x := <-source("c", empty):
		fmt.Println(x)
	default:
		fmt.Println("blocked")
	}
	values := make(chan any, 3)
	quit := make(chan struct{})
	go func() {
		defer close(quit)
		for _, v := range []any{1, nil, io.EOF} {
			select {
			case values <- v:
			case <-empty:
			}
		}
	}()
	<-quit
drain:
	for {
		select {
		case v := <-values:
			if v == nil {
				break
			}
			fmt.Print(v, " ")
		default:
			break drain
		}
	}
	nested := make(chan chan<- int, 1)
	nested <- empty
	go func() { <-nested <- 9 }()
	fmt.Println(<-empty)
}
