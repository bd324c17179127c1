package socket

import (
	"context"
	"net"
	"slices"
	"sync"

	"github.com/go-zeromq/zmq4"
)

// A Router is a ROUTER socket: it takes requests, and answers each peer alone.
// Of several peers with one identity, the newest has it.
type Router struct {
	*acceptor
	handle func(Request)

	mu     sync.Mutex
	named  map[string][]*Peer // by identity, oldest first
	joined chan struct{}      // closed and replaced whenever a peer joins
}

// A Request is a message from a peer.
type Request struct {
	Frames [][]byte

	router       *Router
	from, holder *Peer // holder had the sender's identity when the request came
}

// NewRouter serves listener. It calls handle for the requests of one peer in order,
// and for those of different peers concurrently.
func NewRouter(listener net.Listener, options Options, handle func(Request)) *Router {
	r := &Router{handle: handle, named: map[string][]*Peer{}, joined: make(chan struct{})}
	r.acceptor = accept(listener, zmq4.Router, r, options)
	return r
}

// Identity is the name that the sender gave itself, or "".
func (r Request) Identity() string { return r.from.identity }

// Reply answers the sender, and also a peer that has taken over its identity
// since: that is a client which reconnected while it waited.
func (r Request) Reply(frames [][]byte) {
	r.from.Send(frames)
	if heir, _ := r.router.holder(r.Identity()); heir != nil && heir != r.from && heir != r.holder {
		heir.Send(frames)
	}
}

// Await returns the peer that has an identity, once there is one.
func (r *Router) Await(ctx context.Context, identity string) (*Peer, error) {
	for {
		peer, joined := r.holder(identity)
		if peer != nil {
			return peer, nil
		}
		select {
		case <-joined:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

func (r *Router) holder(identity string) (peer *Peer, joined <-chan struct{}) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if peers := r.named[identity]; len(peers) > 0 {
		peer = peers[len(peers)-1]
	}
	return peer, r.joined
}

func (r *Router) join(peer *Peer) {
	if peer.identity == "" {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.named[peer.identity] = append(r.named[peer.identity], peer)
	close(r.joined)
	r.joined = make(chan struct{})
}

func (r *Router) receive(peer *Peer, frames [][]byte) {
	holder, _ := r.holder(peer.identity)
	r.handle(Request{Frames: frames, router: r, from: peer, holder: holder})
}

func (r *Router) leave(peer *Peer) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.named[peer.identity] = slices.DeleteFunc(r.named[peer.identity], func(p *Peer) bool { return p == peer })
	if len(r.named[peer.identity]) == 0 {
		delete(r.named, peer.identity)
	}
}
