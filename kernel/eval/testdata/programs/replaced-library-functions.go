package main

import (
	"encoding/json"
	"fmt"
	"io"
	"log"
	"os"
	"strings"
	"sync"
	"time"
)

type Guarded struct {
	*sync.RWMutex
	wait sync.WaitGroup
}

func main() {
	pause, print := time.Sleep, fmt.Println
	pause(time.Microsecond)
	g := Guarded{RWMutex: new(sync.RWMutex)}
	lock, unlock := g.Lock, (*sync.RWMutex).Unlock
	lock()
	print(g.TryLock(), g.TryRLock())
	unlock(g.RWMutex)
	reader := g.RLocker()
	reader.Lock()
	print(g.TryLock(), g.TryRLock())
	g.wait.Add(1)
	time.AfterFunc(time.Millisecond, g.wait.Done)
	g.wait.Wait()
	var w io.Writer = os.Stdout
	file, isFile := w.(*os.File)
	file.WriteString("through the file\n")
	log.SetFlags(0)
	log.SetOutput(w)
	log.Printf("%v %T", isFile, os.Stdout)
	log.SetOutput(os.Stderr)
	log.SetFlags(log.LstdFlags)
	json.NewEncoder(os.Stdout).Encode(strings.Repeat("ab", 2))
	pool := sync.Pool{New: func() any { return &Guarded{} }}
	fmt.Printf("%T %T\n", pool.Get(), pause)
	n, err := fmt.Printf("%5.1f\n", 2.25)
	print(n, err)
}
