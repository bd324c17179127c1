package main

import (
	"context"
	"fmt"
	"sync"
	"time"
)

type Job struct {
	n     int
	reply chan<- float64
}

func (j Job) Do(scale float64, wg *sync.WaitGroup) {
	defer wg.Done()
	j.reply <- float64(j.n) * scale
}

func main() {
	replies := make(chan float64, 8)
	var wg sync.WaitGroup
	job := Job{reply: replies}
	for job.n = 1; job.n <= 8; job.n++ {
		wg.Add(1)
		go job.Do(0.5, &wg)
	}
	go func() { wg.Wait(); close(replies) }()
	total := 0.0
	for x := range replies {
		total += x
	}
	var never chan Job
	select {
	case j := <-never:
		fmt.Println(j)
	case never <- job:
	case x, open := <-replies:
		fmt.Println(total, x, open, cap(replies))
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Millisecond)
	select {
	case <-ctx.Done():
		fmt.Println(ctx.Err())
	case <-time.After(time.Hour):
	}
	cancel()
	errs := make(chan error, 1)
	errs <- nil
	fmt.Println(<-errs == nil)
}
