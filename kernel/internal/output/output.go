// Package output turns what cells print and display into iopub messages: in
// order, in batches, in whole characters and up to a limit.
package output

import (
	"bytes"
	"sync"
	"time"

	"petz/kernel/internal/wire"
)

const (
	// batchDelay is how long output waits for more, and batchSize how much may wait.
	batchDelay = 30 * time.Millisecond
	batchSize  = 256 << 10
	// handover is how long after a cell's end late output waits for the next cell.
	// A client that runs a whole notebook listens only to the running cell.
	handover = 250 * time.Millisecond
)

// A Publish function sends one message with a cell's request as its parent. It must not block.
type Publish func(kind string, content []byte)

// A Console carries the output of all the cells of a kernel. What a goroutine
// shows after its cell has ended goes to the newest cell, because clients stop
// listening to an older one. The zero Console is ready for use.
type Console struct {
	mu      sync.Mutex
	newest  *Cell // not counting silent ones
	pending []item
	size    int // of pending, in bytes
	timer   *time.Timer
}

// An item is text of one stream, or a display.
type item struct {
	to      *Cell
	stream  string // "stdout", "stderr", or "" for a display
	content []byte // text, or the JSON of a display
}

// An Audience says who sees a cell.
type Audience int

// A progress line is for the first two, and only the first may be left with its empty slot.
const (
	Person  Audience = iota // somebody is watching
	Program                 // a program is saving the notebook
	Nobody                  // the cell is silent
)

// Begin starts the output of a cell. The one before it must have ended.
func (c *Console) Begin(publish Publish, audience Audience) *Cell {
	cell := &Cell{console: c, publish: publish, audience: audience}
	cell.stdout = Stream{cell: cell, name: "stdout"}
	cell.stderr = Stream{cell: cell, name: "stderr"}
	c.mu.Lock()
	defer c.mu.Unlock()
	if audience != Nobody {
		c.newest = cell
		for i := range c.pending {
			c.pending[i].to = cell
		}
		c.flush()
	}
	return cell
}

// Flush sends at once whatever is waiting.
func (c *Console) Flush() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.flush()
}

// add queues content, which it copies, on behalf of a cell.
func (c *Console) add(from *Cell, stream string, content []byte) {
	to := from
	if !from.ended.IsZero() && c.newest != nil {
		to = c.newest
	}
	if last := c.extensible(to, stream, from.spent.switches > maxSwitches); last != nil {
		last.content = append(last.content, content...)
	} else {
		from.spent.switches += min(len(c.pending), 1)
		c.pending = append(c.pending, item{to, stream, bytes.Clone(content)})
	}
	if c.size += len(content); c.size >= batchSize {
		c.flush()
	} else {
		c.schedule(to)
	}
}

// extensible returns the pending text that more of a stream can join, if any.
func (c *Console) extensible(to *Cell, stream string, reorder bool) *item {
	reach := 1
	if reorder {
		reach = 2 // past the other stream's text
	}
	for i := len(c.pending) - 1; i >= max(0, len(c.pending)-reach) && c.pending[i].stream != ""; i-- {
		if c.pending[i].to == to && c.pending[i].stream == stream {
			return &c.pending[i]
		}
	}
	return nil
}

func (c *Console) schedule(to *Cell) {
	if c.timer == nil {
		c.timer = time.AfterFunc(max(batchDelay, handover-time.Since(to.ended)), c.Flush)
	}
}

func (c *Console) flush() {
	if c.timer != nil {
		c.timer.Stop()
		c.timer = nil
	}
	for _, item := range c.pending {
		if item.stream == "" {
			item.to.sendDisplay(item.content)
		} else {
			item.to.makeRoom()
			item.to.send("stream", map[string]string{"name": item.stream, "text": string(item.content)})
		}
	}
	c.pending, c.size = nil, 0
	if c.newest != nil {
		c.newest.sendProgress()
	}
}

// send publishes content that is made of strings, and so cannot fail to encode.
func (c *Cell) send(kind string, content any) {
	text, _ := wire.Marshal(content)
	c.publish(kind, text)
}
