// Package socket provides the two kinds of ZeroMQ socket that a kernel listens
// on, such that no peer can end or stall the process.
//
// zmq4 does the handshake and the framing of each connection. Its own sockets
// are not used: they shake hands on the accept loop, and write to all peers from
// one goroutine, so one silent peer stops them.
package socket

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
)

const (
	handshakeTimeout = 15 * time.Second
	// maxStrangers bounds the connections that have not finished the handshake. The
	// oldest gives way, so that they cannot use up the file descriptors.
	maxStrangers = 64
	flushTimeout = time.Second
	acceptPause  = 50 * time.Millisecond
)

// Options are the limits of a socket. A peer that breaks one loses its connection.
type Options struct {
	MaxMessage int         // bytes in a message from a peer
	MaxBacklog int         // bytes that a peer may leave unread
	Report     func(error) // learns why a connection was closed
}

// Listen is net.Listen, but replaces a socket file that a dead process left behind.
func Listen(network, address string) (net.Listener, error) {
	if network == "unix" && isStale(address) {
		_ = os.Remove(address) // if it stays, Listen reports it
	}
	listener, err := net.Listen(network, address)
	if failure := (*net.OpError)(nil); errors.As(err, &failure) {
		if call := (*os.SyscallError)(nil); errors.As(err, &call) {
			failure.Err = call.Err
		}
		return nil, fmt.Errorf("cannot listen on %s: %w", address, failure.Err)
	}
	return listener, err
}

func isStale(path string) bool {
	if info, err := os.Lstat(path); err != nil || info.Mode()&fs.ModeSocket == 0 {
		return false
	}
	conn, err := net.DialTimeout("unix", path, time.Second)
	if err == nil {
		conn.Close()
	}
	return err != nil
}

// A pattern is what makes a socket a router or a publisher. Its methods are
// called on the goroutine that reads from the peer.
type pattern interface {
	join(*Peer)
	receive(*Peer, [][]byte)
	leave(*Peer)
}

// An acceptor serves the connections of one listener.
type acceptor struct {
	listener net.Listener
	kind     zmq4.SocketType
	pattern  pattern
	options  Options
	arriving atomic.Int64
	running  sync.WaitGroup

	mu        sync.Mutex
	strangers []*Peer // oldest first
	peers     map[*Peer]struct{}
	closed    bool
}

func accept(listener net.Listener, kind zmq4.SocketType, pattern pattern, options Options) *acceptor {
	a := &acceptor{listener: listener, kind: kind, pattern: pattern, options: options, peers: map[*Peer]struct{}{}}
	a.running.Go(func() {
		for {
			conn, err := listener.Accept()
			switch {
			case errors.Is(err, net.ErrClosed):
				return
			case err != nil: // out of file descriptors, for now
				time.Sleep(acceptPause)
			default:
				a.admit(newPeer(conn, &a.options))
			}
		}
	})
	return a
}

func (a *acceptor) admit(peer *Peer) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.closed {
		peer.conn.Close()
		return
	}
	if len(a.strangers) == maxStrangers {
		a.strangers[0].conn.Close()
		a.strangers = slices.Delete(a.strangers, 0, 1)
	}
	a.strangers = append(a.strangers, peer)
	a.running.Go(func() {
		if err := a.serve(peer); errors.Is(err, errRefused) {
			a.options.Report(err)
		}
	})
}

func (a *acceptor) serve(peer *Peer) error {
	defer peer.conn.Close()
	guard := newGuard(peer.conn, a.options.MaxMessage, &a.arriving, func(name string, body []byte) {
		if name == zmq4.CmdPing {
			peer.pong(body)
		}
	})
	err := a.shakeHands(peer, guard)
	if !a.promote(peer, err == nil) {
		return err
	}
	defer a.remove(peer)

	out := bufio.NewWriterSize(peer.conn, 16<<10)
	guard.out = out
	a.running.Go(func() { peer.write(out) })
	defer peer.finish(0)

	a.pattern.join(peer)
	defer a.pattern.leave(peer)
	for {
		message, err := peer.link.RecvMsg()
		if err != nil {
			return err
		}
		a.pattern.receive(peer, message.Frames)
	}
}

func (a *acceptor) shakeHands(peer *Peer, guard *guard) (err error) {
	if err := guard.SetDeadline(time.Now().Add(handshakeTimeout)); err != nil {
		return err
	}
	if peer.link, err = zmq4.Open(guard, null.Security(), a.kind, nil, true, nil); err != nil {
		return err
	}
	peer.identity = peer.link.Peer.Meta["Identity"]
	return guard.SetDeadline(time.Time{})
}

// promote ends a peer's time as a stranger, and tells whether to serve it.
func (a *acceptor) promote(peer *Peer, welcome bool) bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.strangers = slices.DeleteFunc(a.strangers, func(p *Peer) bool { return p == peer })
	if !welcome || a.closed {
		return false
	}
	a.peers[peer] = struct{}{}
	return true
}

func (a *acceptor) remove(peer *Peer) {
	a.mu.Lock()
	defer a.mu.Unlock()
	delete(a.peers, peer)
}

// Close stops listening, gives each peer a second to take what is queued for it,
// and returns once every connection is closed.
func (a *acceptor) Close() {
	a.listener.Close()
	a.mu.Lock()
	a.closed = true
	for _, stranger := range a.strangers {
		stranger.conn.Close()
	}
	for peer := range a.peers {
		peer.finish(flushTimeout)
	}
	a.mu.Unlock()
	a.running.Wait()
}
