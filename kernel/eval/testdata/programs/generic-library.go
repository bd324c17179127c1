package main

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
)

type Level struct {
	name   string
	energy int
}

type Spectrum []float64

func main() {
	var levels []Level
	for i := range 40 {
		levels = append(levels, Level{strconv.Itoa(i), i * 7 % 5})
	}
	byEnergy := func(a, b Level) int { return cmp.Compare(a.energy, b.energy) }
	stable := slices.SortedStableFunc(slices.Values(levels), byEnergy)
	slices.SortFunc(levels, byEnergy)
	fmt.Println(levels, stable[:3], slices.MaxFunc(stable, byEnergy))
	s := Spectrum{3, math.NaN(), 1, 2}
	slices.Sort(s)
	s = slices.Insert(slices.Delete(s, 0, 1), 1, 9, 8)
	fmt.Printf("%T %v %v %v\n", slices.Clone(s), s, slices.Min(s), slices.Collect(slices.Chunk(s, 2)))
	for i, x := range slices.Backward(slices.Concat(s[:1], slices.Repeat(s[1:2], 2))) {
		fmt.Print(i, x, " ")
	}
	m := maps.Collect(slices.All([]string{"a", "b", "c"}))
	twin := maps.Clone(m)
	maps.DeleteFunc(m, func(k int, _ string) bool { return k == 1 })
	fmt.Println(m, maps.Equal(m, twin), cmp.Or("", "fallback"), rand.N(1), slices.SortedFunc(maps.Values(twin), strings.Compare))
	once := sync.OnceValue(func() Level { fmt.Print("once "); return levels[0] })
	var shared atomic.Pointer[Level]
	shared.Store(new(once()))
	fmt.Println(once(), *shared.Load())
}
