package kernel

import (
	"fmt"
	"net"
	"sync"
	"unicode/utf8"

	"petz/kernel/internal/connection"
	"petz/kernel/internal/socket"
	"petz/kernel/internal/wire"
)

const (
	maxRequest = 64 << 20 // bytes in a message on shell, control or stdin
	maxPing    = 1 << 20  // on the heartbeat, which is not signed
	maxTopic   = 1 << 10
	// maxBacklog is what a client may leave unread. It is more than one cell can show.
	maxBacklog = 128 << 20
)

type sockets struct {
	iopub                            *socket.Publisher
	shell, control, stdin, heartbeat *socket.Router
}

func (s *server) listen(file *connection.File) error {
	listeners := map[string]net.Listener{}
	for _, channel := range connection.Channels {
		listener, err := socket.Listen(file.Address(channel))
		if err != nil {
			for _, open := range listeners {
				open.Close()
			}
			return fmt.Errorf("the %s port: %w", channel, err)
		}
		listeners[channel] = listener
	}
	limits := func(channel string, message, backlog int) socket.Options {
		return socket.Options{MaxMessage: message, MaxBacklog: backlog, Report: func(err error) {
			s.log.note(fmt.Errorf("%s: %w", channel, err))
		}}
	}
	signed := func(channel string, handle func(*request)) *socket.Router {
		return socket.NewRouter(listeners[channel], limits(channel, maxRequest, maxBacklog), func(from socket.Request) {
			message, err := s.codec.Decode(from.Frames)
			if err == nil && message.Header.Session == s.codec.Session() {
				err = wire.ErrReplay // anyone can hear the kernel's own signed messages on iopub
			}
			if err != nil {
				s.log.note(fmt.Errorf("%s: dropped: %w", channel, err))
				return
			}
			handle(&request{Message: message, from: from})
		})
	}
	s.sockets.iopub = socket.NewPublisher(listeners["iopub"], limits("iopub", maxTopic, maxBacklog), s.welcome)
	s.sockets.heartbeat = socket.NewRouter(listeners["hb"], limits("hb", maxPing, maxPing), func(ping socket.Request) { ping.Reply(ping.Frames) })
	s.sockets.stdin = signed("stdin", s.input.receive)
	s.sockets.control = signed("control", s.control)
	s.sockets.shell = signed("shell", s.queue.put)
	return nil
}

// close shuts iopub last, because a request that is being answered still publishes its status.
func (s *sockets) close() {
	var closing sync.WaitGroup
	for _, router := range []*socket.Router{s.shell, s.control, s.stdin, s.heartbeat} {
		closing.Go(router.Close)
	}
	closing.Wait()
	s.iopub.Close()
}

// welcome tells a subscriber that from now on it misses nothing.
func (s *server) welcome(topic []byte) [][]byte {
	if !utf8.Valid(topic) {
		return nil
	}
	return s.codec.Encode([][]byte{topic}, s.codec.NewHeader("iopub_welcome"), nil, encode(object{"subscription": string(topic)}))
}

func (s *server) publish(parent *wire.Message, kind string, content []byte) {
	topic := []byte("kernel." + s.codec.Session() + "." + kind)
	s.sockets.iopub.Publish(s.codec.Encode([][]byte{topic}, s.codec.NewHeader(kind), parent, content))
}

// An object is the content of a message. Whatever of it comes from the evaluator
// is a string or has been through output.EncodeBundle, so it always encodes.
type object = map[string]any

func encode(content any) []byte {
	text, _ := wire.Marshal(content)
	return text
}
