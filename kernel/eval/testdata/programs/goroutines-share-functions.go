package main

import (
	"fmt"
	"sync"
	"sync/atomic"
)

func collatz(n int) (steps int) {
	for ; n != 1; steps++ {
		if n%2 == 0 {
			n /= 2
		} else {
			n = 3*n + 1
		}
	}
	return
}

func main() {
	var (
		wg    sync.WaitGroup
		mu    sync.RWMutex
		once  sync.Once
		total atomic.Int64
		plain int64
		seen  sync.Map
	)
	longest := map[int]int{}
	square := func(x int) int { y := x; return y * x }
	for worker := range 8 {
		wg.Go(func() {
			once.Do(func() { total.Add(1000) })
			for n := worker + 1; n < 300; n += 8 {
				steps := collatz(n)
				total.Add(int64(square(steps)))
				atomic.AddInt64(&plain, 1)
				seen.Store(steps, true)
				mu.Lock()
				longest[worker] = max(longest[worker], steps)
				mu.Unlock()
			}
		})
	}
	wg.Wait()
	_, found := seen.Load(111)
	fmt.Println(total.Load(), plain, longest, found)
	ready, turn := sync.NewCond(new(sync.Mutex)), 0
	go func() { ready.L.Lock(); turn++; ready.L.Unlock(); ready.Broadcast() }()
	ready.L.Lock()
	for turn == 0 {
		ready.Wait()
	}
	ready.L.Unlock()
	fmt.Println(turn)
}
