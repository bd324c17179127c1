package socket

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/go-zeromq/zmq4"
)

// The framing of ZMTP 3 (https://rfc.zeromq.org/spec/23/).
const (
	greetingSize = 64
	flagMore     = 1
	flagLong     = 2
	flagCommand  = 4
)

const (
	maxFrames  = 1024
	maxCommand = 4 << 10
	// A message is read a chunk at a time, so that memory follows what a peer has
	// sent and not what it announces. Each chunk has its own deadline.
	chunkSize    = 64 << 10
	chunkTimeout = 30 * time.Second
	// largeMessages is how many messages of the largest size may be arriving at once.
	largeMessages = 2
)

// errRefused marks a peer that broke the framing or a limit, as opposed to one that left.
var errRefused = errors.New("closed a connection")

// A guard stands between a connection and zmq4, which trusts its peer: it
// allocates any length that is announced, and panics on a READY command that is
// cut short or names an unknown socket type. Read passes on whole, checked
// messages only. Commands after READY go to onCommand instead, because zmq4
// would answer a PING in the middle of another goroutine's message.
type guard struct {
	net.Conn
	in        *bufio.Reader
	out       io.Writer
	limit     int
	arriving  *atomic.Int64 // bytes of unfinished large messages, over all of a socket's peers
	onCommand func(name string, body []byte)

	greeted, ready bool
	checked        []byte // what Read has yet to pass on
	charged        int64  // this guard's share of arriving
}

func newGuard(conn net.Conn, limit int, arriving *atomic.Int64, onCommand func(string, []byte)) *guard {
	return &guard{Conn: conn, in: bufio.NewReader(conn), out: conn, limit: limit, arriving: arriving, onCommand: onCommand}
}

func (g *guard) Write(p []byte) (int, error) { return g.out.Write(p) }

func (g *guard) Read(p []byte) (int, error) {
	for len(g.checked) == 0 {
		if err := g.next(); err != nil {
			g.checked = nil
			return 0, err
		}
	}
	n := copy(p, g.checked)
	if g.checked = g.checked[n:]; len(g.checked) == 0 {
		g.checked = nil
	}
	return n, nil
}

// next reads the greeting, a command or a message.
func (g *guard) next() error {
	if !g.greeted {
		g.greeted = true
		return g.take(greetingSize)
	}
	defer g.release()
	room := uint64(g.limit)
	for frame := range maxFrames {
		flags, size, err := g.takeHeader()
		switch {
		case err != nil:
			return err
		case flags&flagCommand != 0 && flags&flagMore == 0 && frame == 0:
			return g.takeCommand(size)
		case flags&^(flagMore|flagLong) != 0 || !g.ready:
			return fmt.Errorf("%w that does not speak ZMTP", errRefused)
		case size > room:
			return fmt.Errorf("%w that announced a message of more than %d bytes", errRefused, g.limit)
		}
		room -= size
		if err := g.take(int(size)); err != nil || flags&flagMore == 0 {
			return err
		}
	}
	return fmt.Errorf("%w that sent a message of more than %d frames", errRefused, maxFrames)
}

func (g *guard) takeHeader() (flags byte, size uint64, err error) {
	start := len(g.checked)
	if err := g.take(2); err != nil {
		return 0, 0, err
	}
	if flags = g.checked[start]; flags&flagLong == 0 {
		return flags, uint64(g.checked[start+1]), nil
	}
	if err := g.take(7); err != nil {
		return 0, 0, err
	}
	return flags, binary.BigEndian.Uint64(g.checked[start+1:]), nil
}

func (g *guard) takeCommand(size uint64) error {
	if size > maxCommand {
		return fmt.Errorf("%w that announced a command of more than %d bytes", errRefused, maxCommand)
	}
	start := len(g.checked)
	if err := g.take(int(size)); err != nil {
		return err
	}
	name, body, ok := cutField(g.checked[start:], 1)
	switch {
	case !ok || !g.ready && (string(name) != zmq4.CmdReady || !soundProperties(body)):
		return fmt.Errorf("%w that sent a malformed command", errRefused)
	case g.ready:
		g.checked = nil
		g.onCommand(string(name), body)
	}
	g.ready = true
	return nil
}

// take appends the next n bytes of the connection to checked.
func (g *guard) take(n int) error {
	for n > 0 {
		start, step := len(g.checked), min(n, chunkSize)
		if start+step > chunkSize {
			g.charged += int64(step)
			if g.arriving.Add(int64(step)) > largeMessages*int64(g.limit) {
				return fmt.Errorf("%w while too many large messages were arriving", errRefused)
			}
			_ = g.SetReadDeadline(time.Now().Add(chunkTimeout)) // on a broken connection the read fails
		}
		g.checked = slices.Grow(g.checked, max(step, 1024))[:start+step]
		if _, err := io.ReadFull(g.in, g.checked[start:]); err != nil {
			return err
		}
		n -= step
	}
	return nil
}

func (g *guard) release() {
	if g.charged > 0 {
		g.arriving.Add(-g.charged)
		g.charged = 0
		_ = g.SetReadDeadline(time.Time{})
	}
}

var peerTypes = []zmq4.SocketType{zmq4.Dealer, zmq4.Req, zmq4.Router, zmq4.Sub, zmq4.XSub}

// soundProperties tells whether the body of a READY command is a whole list of
// properties, with a socket type that zmq4 knows under every name that it may take for one.
func soundProperties(body []byte) bool {
	typed := false
	for len(body) > 0 {
		name, rest, named := cutField(body, 1)
		value, rest, valued := cutField(rest, 4)
		if !named || !valued || strings.ContainsFunc(string(name), func(r rune) bool { return r > '~' }) {
			return false
		}
		if strings.EqualFold(string(name), "Socket-Type") && !slices.Contains(peerTypes, zmq4.SocketType(value)) {
			return false
		}
		typed, body = typed || string(name) == "Socket-Type", rest
	}
	return typed
}

// cutField splits off a field that starts with its length, a big-endian number of width bytes.
func cutField(data []byte, width int) (field, rest []byte, ok bool) {
	if len(data) < width {
		return nil, nil, false
	}
	var size uint64
	for _, digit := range data[:width] {
		size = size<<8 | uint64(digit)
	}
	if data = data[width:]; size > uint64(len(data)) {
		return nil, nil, false
	}
	return data[:size], data[size:], true
}
