package main

import (
	"fmt"
	"image"
	"sort"
	"strings"
	"sync"
	"time"
)

type Log struct {
	sync.Mutex
	strings.Builder
	lines int
}

type Moment struct{ time.Time }

type Reversed struct{ sort.Interface }

func (r Reversed) Less(i, j int) bool { return r.Interface.Less(j, i) }

type Wait time.Duration

type Corner image.Point

func main() {
	var journal Log
	var locker sync.Locker = &journal
	locker.Lock()
	fmt.Fprintf(&journal, "%d lines", journal.lines)
	journal.Unlock()
	fmt.Println(journal.Len(), &journal)
	m := Moment{time.Date(2020, time.February, 28, 12, 0, 0, 0, time.UTC)}
	fmt.Println(m, m.AddDate(0, 0, 2).Weekday(), m.Month()+1, Wait(time.Second), Corner{1, 2}, image.Point(Corner{1, 2}))
	xs := []int{2, 3, 1}
	sort.Sort(Reversed{sort.IntSlice(xs)})
	fmt.Println(xs)
}
