package output

import (
	"crypto/rand"
	"slices"

	"petz/kernel/cell"
)

// progress is the state of a cell's live line: a display, updated in place.
//
// Jupyter cannot remove one display, only all of a cell's output. So while the
// line is all that the cell shows, it is cleared before anything else is sent.
// After other output it can only be emptied. That slot is invisible, and serves the
// next line, or the next display if nothing came between.
type progress struct {
	wanted, shown string
	slot          string // the display_id, or "" if there is no slot
	slotIsLast    bool
	others        bool // the cell shows more than the line
}

// Progress shows one live line in place of the last. An empty line removes it.
func (c *Cell) Progress(line string) {
	c.console.mu.Lock()
	defer c.console.mu.Unlock()
	if c.ended.IsZero() && c.audience != Nobody {
		c.progress.wanted = line
		c.console.schedule(c)
	}
}

// sendProgress brings the line up to date.
func (c *Cell) sendProgress() {
	p := &c.progress
	switch {
	case p.wanted == p.shown, p.others && c.audience != Person:
		return
	case p.wanted == "" && !p.others:
		c.clear()
	case p.wanted == "":
		c.fillSlot("update_display_data", EncodeBundle(cell.Bundle{}, nil))
	default:
		kind := "update_display_data"
		if p.slot == "" {
			kind, p.slot, p.slotIsLast = "display_data", rand.Text(), true
		}
		c.fillSlot(kind, EncodeBundle(cell.Bundle{Data: map[string]any{"text/plain": p.wanted}}, nil))
	}
	p.shown = p.wanted
}

// makeRoom comes before any output but the line.
func (c *Cell) makeRoom() {
	if c.progress.slot != "" && !c.progress.others {
		c.clear()
	}
	c.progress.others, c.progress.slotIsLast = true, false
}

func (c *Cell) sendDisplay(content []byte) {
	if p := &c.progress; p.others && p.slotIsLast {
		c.fillSlot("update_display_data", content)
		p.slot, p.slotIsLast, p.shown = "", false, ""
		return
	}
	c.makeRoom()
	c.publish("display_data", content)
}

func (c *Cell) clear() {
	c.send("clear_output", map[string]bool{"wait": false})
	c.progress = progress{wanted: c.progress.wanted}
}

// fillSlot sends an encoded bundle with the slot's display_id added to it.
func (c *Cell) fillSlot(kind string, bundle []byte) {
	c.publish(kind, slices.Concat([]byte(`{"transient":{"display_id":"`+c.progress.slot+`"},`), bundle[1:]))
}
