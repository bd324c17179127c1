package socket

import (
	"bytes"
	"net"
	"slices"
	"sync"

	"github.com/go-zeromq/zmq4"
)

// maxTopics bounds the subscriptions of one peer. Jupyter's clients have one.
const maxTopics = 256

// A Publisher is an XPUB socket: it sends each message to the peers that have
// subscribed to a prefix of its first frame, and greets each subscription.
type Publisher struct {
	*acceptor
	welcome func(topic []byte) [][]byte

	mu     sync.Mutex
	topics map[*Peer][][]byte
}

// NewPublisher serves listener. The message that welcome returns, unless it is nil,
// is the first that a new subscription gets.
func NewPublisher(listener net.Listener, options Options, welcome func(topic []byte) [][]byte) *Publisher {
	p := &Publisher{welcome: welcome, topics: map[*Peer][][]byte{}}
	p.acceptor = accept(listener, zmq4.XPub, p, options)
	return p
}

// Publish queues a message for its subscribers, who all see messages in one order.
// It never blocks, and the caller must not change the frames afterwards.
func (p *Publisher) Publish(frames [][]byte) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for peer, topics := range p.topics {
		if slices.ContainsFunc(topics, func(topic []byte) bool { return bytes.HasPrefix(frames[0], topic) }) {
			peer.Send(frames)
		}
	}
}

func (p *Publisher) join(*Peer) {}

// receive takes a subscription, the byte 1 and a topic, or its end, 0 and the topic.
func (p *Publisher) receive(peer *Peer, frames [][]byte) {
	if len(frames) != 1 || len(frames[0]) == 0 {
		return
	}
	verb, topic := frames[0][0], frames[0][1:]
	p.mu.Lock()
	defer p.mu.Unlock()
	others := slices.DeleteFunc(slices.Clone(p.topics[peer]), func(old []byte) bool { return bytes.Equal(old, topic) })
	switch {
	case verb == 0:
		p.topics[peer] = others
	case verb == 1 && len(others) < maxTopics:
		p.topics[peer] = append(others, topic)
		if greeting := p.welcome(topic); greeting != nil {
			peer.Send(greeting)
		}
	}
}

func (p *Publisher) leave(peer *Peer) {
	p.mu.Lock()
	defer p.mu.Unlock()
	delete(p.topics, peer)
}
