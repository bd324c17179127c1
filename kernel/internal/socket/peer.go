package socket

import (
	"bufio"
	"fmt"
	"net"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"
)

// frameOverhead is roughly what a queued frame costs beyond its bytes.
const frameOverhead = 48

// A Peer is one connection to a socket. It has its own queue and its own writer,
// so that a peer which stops reading holds up nobody else.
type Peer struct {
	conn     net.Conn
	link     *zmq4.Conn
	identity string
	options  *Options

	mu      sync.Mutex
	changed *sync.Cond
	queue   []zmq4.Msg
	backlog int // the cost of what is queued or being written
	closing bool
}

func newPeer(conn net.Conn, options *Options) *Peer {
	p := &Peer{conn: conn, options: options}
	p.changed = sync.NewCond(&p.mu)
	return p
}

// Send queues a message, which the caller must not change afterwards. It never
// blocks: a peer that has fallen too far behind is cut off instead.
func (p *Peer) Send(frames [][]byte) { p.enqueue(zmq4.Msg{Frames: frames}) }

// pong answers a PING, whose body is a time to live of two bytes and then what to echo.
func (p *Peer) pong(ping []byte) {
	p.enqueue(zmq4.Msg{Type: zmq4.CmdMsg, Frames: [][]byte{ping[min(2, len(ping)):]}})
}

func (p *Peer) enqueue(message zmq4.Msg) {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch {
	case p.closing:
	case p.backlog > p.options.MaxBacklog:
		p.closing, p.queue = true, nil
		p.conn.Close()
		p.options.Report(fmt.Errorf("%w that left more than %d bytes unread", errRefused, p.options.MaxBacklog))
	default:
		p.queue = append(p.queue, message)
		p.backlog += cost(message)
	}
	p.changed.Signal()
}

func cost(message zmq4.Msg) int {
	total := 0
	for _, frame := range message.Frames {
		total += len(frame) + frameOverhead
	}
	return total
}

// finish lets the writer send what is queued, for at most patience, and then close the connection.
func (p *Peer) finish(patience time.Duration) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.closing = true
	_ = p.conn.SetWriteDeadline(time.Now().Add(patience)) // fails only if closed already
	p.changed.Signal()
}

// write sends the queue until the peer is finished or lost. Messages that are
// queued together leave in one system call.
func (p *Peer) write(out *bufio.Writer) {
	defer p.conn.Close()
	for written := 0; ; {
		message, more, ok := p.dequeue(written)
		if !ok {
			return
		}
		var err error
		if message.Type == zmq4.CmdMsg {
			err = p.link.SendCmd(zmq4.CmdPong, message.Frames[0])
		} else {
			err = p.link.SendMsg(message)
		}
		if err != nil || !more && out.Flush() != nil {
			return
		}
		written = cost(message)
	}
}

// dequeue takes what was written off the backlog, and waits for the next message.
func (p *Peer) dequeue(written int) (message zmq4.Msg, more, ok bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.backlog -= written
	for len(p.queue) == 0 {
		if p.closing {
			return message, false, false
		}
		p.changed.Wait()
	}
	message, p.queue[0] = p.queue[0], zmq4.Msg{}
	p.queue = p.queue[1:]
	return message, len(p.queue) > 0, true
}
