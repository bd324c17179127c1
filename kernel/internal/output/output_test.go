package output

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"petz/kernel/cell"
)

// A page is what a notebook keeps of one cell: it applies messages as a client does.
type page struct {
	mu       sync.Mutex
	outputs  []*entry
	messages int
}

type entry struct {
	kind, id string // kind is a stream's name or "display"
	text     strings.Builder
}

func (p *page) publish(kind string, content []byte) {
	var message struct {
		Name, Text string
		Data       map[string]string
		Transient  struct {
			ID string `json:"display_id"`
		}
	}
	if err := json.Unmarshal(content, &message); err != nil {
		panic(err)
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.messages++
	switch kind {
	case "clear_output":
		p.outputs = nil
	case "stream":
		if len(p.outputs) == 0 || p.outputs[len(p.outputs)-1].kind != message.Name {
			p.outputs = append(p.outputs, &entry{kind: message.Name})
		}
		p.outputs[len(p.outputs)-1].text.WriteString(message.Text)
	case "display_data":
		p.outputs = append(p.outputs, &entry{kind: "display", id: message.Transient.ID})
		p.outputs[len(p.outputs)-1].text.WriteString(message.Data["text/plain"])
	case "update_display_data":
		shown := p.outputs[slices.IndexFunc(p.outputs, func(e *entry) bool { return e.id == message.Transient.ID })]
		shown.text.Reset()
		shown.text.WriteString(message.Data["text/plain"])
	}
}

func (p *page) String() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	var parts []string
	for _, e := range p.outputs {
		parts = append(parts, e.kind+":"+e.text.String())
	}
	return strings.Join(parts, " ")
}

func (p *page) text(kind string) string {
	var text strings.Builder
	for _, e := range p.outputs {
		if e.kind == kind {
			text.WriteString(e.text.String())
		}
	}
	return text.String()
}

func (p *page) expect(t *testing.T, want string) {
	t.Helper()
	if got := p.String(); got != want {
		t.Errorf("the cell shows %.200q, want %.200q", got, want)
	}
}

func begin(console *Console, audience Audience) (*Cell, *page) {
	p := new(page)
	return console.Begin(p.publish, audience), p
}

func plain(text string) cell.Bundle { return cell.Bundle{Data: map[string]any{"text/plain": text}} }

func pass(d time.Duration) {
	time.Sleep(d)
	synctest.Wait()
}

func TestOutputIsBatchedInOrderAndSentUnasked(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, p := begin(new(Console), Person)
		fmt.Fprint(c.Stdout(), "a")
		fmt.Fprint(c.Stdout(), "b")
		fmt.Fprint(c.Stderr(), "c")
		c.Display(plain("d"))
		fmt.Fprint(c.Stdout(), "e")
		pass(batchDelay)
		p.expect(t, "stdout:ab stderr:c display:d stdout:e")
		if p.messages != 4 {
			t.Errorf("%d messages, want 4", p.messages)
		}
	})
}

func TestNoCharacterIsSplit(t *testing.T) {
	text := strings.Repeat("aé€😀😀€éa", 6)
	for size := 1; size <= 7; size++ {
		console := new(Console)
		c, p := begin(console, Person)
		for piece := range slices.Chunk([]byte(text), size) {
			fmt.Fprintf(c.Stdout(), "%s", piece)
			console.Flush()
		}
		p.expect(t, "stdout:"+text)
	}
	c, p := begin(new(Console), Person)
	long := strings.Repeat("€", batchSize)
	fmt.Fprint(c.Stdout(), long+"\xf0\x9f")
	c.End()
	p.expect(t, "stdout:"+long+"\ufffd\ufffd")
}

func TestConstantSwitchingOfStreamsLosesNoText(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, p := begin(new(Console), Person)
		for range 2 * maxSwitches {
			fmt.Fprint(c.Stdout(), "o")
			fmt.Fprint(c.Stderr(), "e")
		}
		c.End()
		if len(p.text("stdout")) != 2*maxSwitches || len(p.text("stderr")) != 2*maxSwitches || p.messages > maxSwitches+10 {
			t.Errorf("%d and %d bytes in %d messages", len(p.text("stdout")), len(p.text("stderr")), p.messages)
		}
	})
}

func TestRunawayTextIsCutAndKeepsItsEnd(t *testing.T) {
	c, p := begin(new(Console), Person)
	block := strings.Repeat(strings.Repeat("x", 63)+"\n", 1<<10)
	for range maxText/len(block) + 10 {
		fmt.Fprint(c.Stdout(), block)
	}
	fmt.Fprintln(c.Stdout(), "the result")
	c.End()
	got := p.text("stdout")
	omitted := fmt.Sprintf("[%d bytes of stdout", maxText+10*len(block)+len("the result\n")-len(got))
	if len(got) < maxText || len(got) > maxText+tailSize || !strings.HasSuffix(got, "x\nthe result\n") {
		t.Errorf("%d bytes arrived, ending in %q", len(got), got[len(got)-20:])
	}
	if notices := p.text("stderr"); strings.Count(notices, "limit of 32 MiB") != 1 || !strings.Contains(notices, omitted) {
		t.Errorf("the notices are %q, want %q in them", notices, omitted)
	}
}

func TestRunawayDisplaysArePacedAndCut(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, p := begin(new(Console), Person)
		start := time.Now()
		for n := range maxDisplays + 10 {
			if n == 3000 && time.Since(start) < 3*time.Second { // on the test's own clock
				t.Error("Jupyter's server would drop some of these displays")
			}
			c.Display(plain("x"))
		}
		c.End()
		if len(p.text("display")) != maxDisplays || strings.Count(p.text("stderr"), "limit") != 1 {
			t.Errorf("%d displays, and the notices %q", len(p.text("display")), p.text("stderr"))
		}
	})
}

func TestLateOutputGoesToTheNewestCell(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		console := new(Console)
		first, firstPage := begin(console, Program)
		first.End()
		fmt.Fprint(first.Stdout(), "between ")
		pass(handover / 2)
		second, secondPage := begin(console, Program)
		fmt.Fprint(first.Stdout(), "during ")
		second.End()
		silent, silentPage := begin(console, Nobody)
		silent.End()
		pass(time.Hour)
		fmt.Fprint(first.Stdout(), "after")
		first.Progress("too late")
		pass(batchDelay)
		firstPage.expect(t, "")
		secondPage.expect(t, "stdout:between during after")
		silentPage.expect(t, "")
	})
}

func TestProgress(t *testing.T) {
	// A step is a progress line ("-" removes it), "print" or "show".
	for _, test := range []struct {
		audience            Audience
		steps, live, ending string
	}{
		{Person, "1 2", "display:2", ""},
		{Person, "1 - show", "display:D", "display:D"},
		{Person, "1 print 2", "stdout:P display:2", "stdout:P display:"},
		{Person, "print 1 - show", "stdout:P display:D", "stdout:P display:D"},
		{Person, "print 1 - 2 - print 3", "stdout:P display:3 stdout:P", "stdout:P display: stdout:P"},
		{Person, "print 1 - print show", "stdout:P display: stdout:P display:D", "stdout:P display: stdout:P display:D"},
		{Person, "print 1 show", "stdout:P display:D display:1", "stdout:P display:D display:"},
		{Program, "1 2", "display:2", ""},
		{Program, "1 print 2 show 3", "stdout:P display:D", "stdout:P display:D"},
		{Nobody, "1", "", ""},
	} {
		t.Run(fmt.Sprint(test.audience, test.steps), func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				c, p := begin(new(Console), test.audience)
				for step := range strings.FieldsSeq(test.steps) {
					switch step {
					case "print":
						fmt.Fprint(c.Stdout(), "P")
					case "show":
						c.Display(plain("D"))
					default:
						c.Progress(strings.Trim(step, "-"))
					}
					pass(batchDelay)
				}
				p.expect(t, test.live)
				c.End()
				p.expect(t, test.ending)
			})
		})
	}
}

func TestProgressNeverClearsAnAnsweredPrompt(t *testing.T) {
	console := new(Console)
	c, p := begin(console, Person)
	c.Prompt()
	p.publish("stream", []byte(`{"name":"stdout","text":"answer"}`)) // the client's own doing
	c.Progress("1")
	console.Flush()
	c.End()
	p.expect(t, "stdout:answer display:")
}

func TestBundleKeepsTheFormatsThatEncode(t *testing.T) {
	bundle := cell.Bundle{Data: map[string]any{"text/plain": "<1>", "image/png": []byte{1, 2, 3}, "application/json": math.NaN()}}
	want := `{"data":{"image/png":"AQID","text/plain":"<1>"},"metadata":{},"status":"ok"}`
	if got := EncodeBundle(bundle, map[string]any{"status": "ok"}); string(got) != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
