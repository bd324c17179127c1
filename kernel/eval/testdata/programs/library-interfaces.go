package main

import (
	"bufio"
	"bytes"
	"container/heap"
	"container/list"
	"context"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math/rand/v2"
	"os"
)

type Task struct {
	name string
	cost float64
}

type Queue []*Task

func (q Queue) Len() int           { return len(q) }
func (q Queue) Less(i, j int) bool { return q[i].cost < q[j].cost }
func (q Queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *Queue) Push(x any)        { *q = append(*q, x.(*Task)) }

func (q *Queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

type Shout struct{ io.Writer }

func (s Shout) Write(p []byte) (int, error) { return s.Writer.Write(bytes.ToUpper(p)) }

type Digits struct{ next byte }

func (d *Digits) Read(p []byte) (int, error) {
	if d.next == 5 {
		return 0, io.EOF
	}
	d.next++
	p[0] = '0' + d.next
	return 1, nil
}

type Ramp struct{ n uint64 }

func (r *Ramp) Uint64() uint64 { r.n += 1 << 50; return r.n }

type Stripes struct{}

func (Stripes) ColorModel() color.Model { return color.GrayModel }
func (Stripes) Bounds() image.Rectangle { return image.Rect(0, 0, 4, 2) }
func (Stripes) At(x, y int) color.Color { return color.Gray{Y: uint8(x * 60)} }

func main() {
	q := &Queue{{"c", 3}, {"a", 1}}
	heap.Init(q)
	heap.Push(q, &Task{"b", 2})
	for q.Len() > 0 {
		fmt.Print(heap.Pop(q).(*Task).name)
	}
	w := bufio.NewWriter(Shout{os.Stdout})
	fmt.Fprint(w, " quiet ")
	io.Copy(w, &Digits{})
	w.Flush()
	fmt.Println(rand.New(&Ramp{}).Float64())
	l := list.New()
	l.PushBack(Task{"kept", 1})
	ctx := context.WithValue(context.Background(), Task{}, q)
	fmt.Println(l.Front().Value.(Task).name, ctx.Value(Task{}) == q, ctx.Value(Ramp{}))
	var file bytes.Buffer
	png.Encode(&file, Stripes{})
	decoded, err := png.Decode(&file)
	fmt.Println(decoded.At(2, 1), err)
}
