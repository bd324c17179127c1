package output

import (
	"bytes"
	"fmt"
	"io"
	"time"
	"unicode/utf8"

	"petz/kernel/cell"
)

// The limits of a cell. Its goroutines get as much again after its end.
const (
	maxText         = 32 << 20
	maxDisplays     = 10_000
	maxDisplayBytes = 64 << 20
	// maxSwitches is how often a cell may go from one stream to the other, a message
	// each time, before the two are interleaved only batch by batch.
	maxSwitches = 10_000
	// tailSize is how much is shown of the end of a stream that passed the limit.
	tailSize = 4 << 10
)

// After a burst, each display takes displayPause. Jupyter's server drops what passes 1,000
// messages a second, and a client that lags far behind would show an interrupt late.
const (
	displayBurst = 500
	displayPause = 1250 * time.Microsecond
)

// A Cell is the output of one request. It is safe for concurrent use, also after End.
type Cell struct {
	console        *Console // its lock guards the rest
	publish        Publish
	audience       Audience
	stdout, stderr Stream
	ended          time.Time
	spent          usage
	progress       progress
}

type usage struct {
	text, displays, displayBytes, switches int
	textCut, displaysCut                   bool
}

// Stdout returns the cell's standard output. Writing to it never fails or waits for a client.
func (c *Cell) Stdout() io.Writer { return &c.stdout }

// Stderr is like Stdout.
func (c *Cell) Stderr() io.Writer { return &c.stderr }

// Display shows a value after the text written so far.
func (c *Cell) Display(bundle cell.Bundle) {
	if c.addDisplay(EncodeBundle(bundle, nil)) {
		time.Sleep(displayPause)
	}
}

func (c *Cell) addDisplay(content []byte) (pause bool) {
	c.console.mu.Lock()
	defer c.console.mu.Unlock()
	c.spent.displays++
	c.spent.displayBytes += len(content)
	switch {
	case c.spent.displays <= maxDisplays && c.spent.displayBytes <= maxDisplayBytes:
		c.console.add(c, "", content)
	case !c.spent.displaysCut:
		c.spent.displaysCut = true
		c.notify("this cell has reached its limit of %d displays or %d MiB of them; the rest are not shown", maxDisplays, maxDisplayBytes>>20)
	}
	return c.spent.displays > displayBurst && !c.spent.displaysCut
}

// Prompt sends what is waiting, before the client shows a prompt and its answer in the cell.
func (c *Cell) Prompt() {
	c.console.mu.Lock()
	defer c.console.mu.Unlock()
	c.console.flush()
	c.makeRoom()
}

// End sends the rest of the cell's output and removes its progress line.
func (c *Cell) End() {
	c.console.mu.Lock()
	defer c.console.mu.Unlock()
	c.stdout.end()
	c.stderr.end()
	c.progress.wanted = ""
	c.console.flush()
	c.ended, c.spent = time.Now(), usage{}
}

func (c *Cell) notify(format string, arguments ...any) {
	c.console.add(c, "stderr", fmt.Appendf(nil, "\n["+format+"]\n", arguments...))
}

// A Stream is a cell's standard output or standard error.
type Stream struct {
	cell    *Cell
	name    string
	partial []byte // the start of a character whose end is yet to be written
	tail    []byte // the last of what was omitted
	omitted int64
}

func (s *Stream) Write(p []byte) (int, error) {
	s.cell.console.mu.Lock()
	defer s.cell.console.mu.Unlock()
	text := p
	if len(s.partial) > 0 {
		text = append(s.partial, p...)
	}
	whole := wholeRunes(text)
	s.partial = append([]byte(nil), text[whole:]...)
	s.emit(text[:whole])
	return len(p), nil
}

func (s *Stream) emit(text []byte) {
	spent := &s.cell.spent
	for len(text) > 0 && !spent.textCut {
		n := len(text)
		if room := min(batchSize, maxText-spent.text); n > room {
			n = wholeRunes(text[:room])
		}
		if n == 0 {
			spent.textCut = true
			s.cell.notify("this cell has reached its limit of %d MiB of output; it runs on, but the rest is not shown", maxText>>20)
			break
		}
		s.cell.console.add(s.cell, s.name, text[:n])
		spent.text += n
		text = text[n:]
	}
	if len(text) > 0 {
		s.omitted += int64(len(text))
		if s.tail = append(s.tail, text[max(0, len(text)-2*tailSize):]...); len(s.tail) > 2*tailSize {
			s.tail = append(s.tail[:0], s.tail[len(s.tail)-tailSize:]...)
		}
	}
}

// end sends an unfinished character, and the last lines of what was omitted, where a result may stand.
func (s *Stream) end() {
	s.emit(s.partial)
	if tail := s.tail[max(0, len(s.tail)-tailSize):]; len(tail) > 0 {
		if skipped := s.omitted - int64(len(tail)); skipped > 0 {
			start := bytes.IndexByte(tail[:len(tail)-1], '\n') + 1
			for start < len(tail) && !utf8.RuneStart(tail[start]) {
				start++
			}
			tail = tail[start:]
		}
		s.cell.notify("%d bytes of %s were left out; it ended with", s.omitted-int64(len(tail)), s.name)
		s.cell.console.add(s.cell, s.name, tail)
	}
	s.partial, s.tail, s.omitted = nil, nil, 0
}

// wholeRunes is the length of text without an unfinished character at its end.
func wholeRunes(text []byte) int {
	for i := len(text) - 1; i >= max(0, len(text)-utf8.UTFMax+1); i-- {
		if utf8.RuneStart(text[i]) {
			if !utf8.FullRune(text[i:]) {
				return i
			}
			break
		}
	}
	return len(text)
}
