package socket

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"net"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
)

var greeting = append([]byte("\xff\x00\x00\x00\x00\x00\x00\x00\x00\x7f\x03\x00NULL"), make([]byte, 48)...)

func frame(flags byte, body string) []byte {
	if len(body) > 255 {
		return append(announce(flags, uint64(len(body))), body...)
	}
	return append([]byte{flags, byte(len(body))}, body...)
}

func announce(flags byte, size uint64) []byte {
	return binary.BigEndian.AppendUint64([]byte{flags | flagLong}, size)
}

func property(name, value string) string {
	return string(binary.BigEndian.AppendUint32(append([]byte{byte(len(name))}, name...), uint32(len(value)))) + value
}

func ready(properties string) []byte { return frame(flagCommand, "\x05READY"+properties) }

var dealerReady = ready(property("Socket-Type", "DEALER") + property("Identity", "me"))

// A recording is a connection whose peer has sent some bytes and left.
type recording struct {
	net.Conn
	sent *bytes.Reader
}

func (r recording) Read(p []byte) (int, error)    { return r.sent.Read(p) }
func (recording) Write(p []byte) (int, error)     { return len(p), nil }
func (recording) SetReadDeadline(time.Time) error { return nil }

// play passes what follows a greeting through a guard to zmq4, until the first error.
func play(stream []byte, limit int, arriving *atomic.Int64) (messages [][][]byte, err error) {
	guard := newGuard(recording{sent: bytes.NewReader(slices.Concat(greeting, stream))}, limit, arriving, func(string, []byte) {})
	link, err := zmq4.Open(guard, null.Security(), zmq4.Router, nil, true, nil)
	for err == nil {
		var message zmq4.Msg
		if message, err = link.RecvMsg(); err == nil {
			messages = append(messages, message.Frames)
		}
	}
	return messages, err
}

const testLimit = 3 * chunkSize

// Without the guard, several of these crash zmq4.
var badStreams = map[string][]byte{
	"a huge command":           announce(flagCommand, 1<<62),
	"a huge frame":             slices.Concat(dealerReady, announce(0, 1<<40)),
	"a length that overflows":  slices.Concat(dealerReady, frame(flagMore, "ab"), announce(0, 1<<64-1)),
	"too much in two frames":   slices.Concat(dealerReady, frame(flagMore, "a"), announce(0, testLimit)),
	"endless frames":           slices.Concat(dealerReady, bytes.Repeat(frame(flagMore, ""), maxFrames+1)),
	"a command in a message":   slices.Concat(dealerReady, frame(flagMore, ""), frame(flagCommand, "\x04PING")),
	"reserved flags":           slices.Concat(dealerReady, frame(0x80, "")),
	"a message before READY":   frame(0, "early"),
	"an empty command":         frame(flagCommand, ""),
	"READY cut in a name":      ready("\x0bSocket"),
	"READY cut in a length":    ready("\x0bSocket-Type\x00\x00"),
	"READY cut in a value":     ready("\x0bSocket-Type\x00\x00\x00\x06DEA"),
	"no socket type":           ready(""),
	"an unknown socket type":   ready(property("Socket-Type", "TEAPOT")),
	"a second, in lower case":  ready(property("Socket-Type", "DEALER") + property("socket-type", "TEAPOT")),
	"a second, with a long ſ":  ready(property("Socket-Type", "DEALER") + property("ſocket-Type", "TEAPOT")),
	"another command at first": frame(flagCommand, "\x05HELLO"),
}

func TestGuardRefuses(t *testing.T) {
	for name, stream := range badStreams {
		if messages, err := play(stream, testLimit, new(atomic.Int64)); !errors.Is(err, errRefused) || len(messages) > 0 {
			t.Errorf("%s: %d messages, then %v", name, len(messages), err)
		}
	}
}

func TestGuardPassesMessagesUpToTheLimit(t *testing.T) {
	large := bytes.Repeat([]byte("x"), testLimit-1)
	stream := slices.Concat(dealerReady, frame(flagMore, "a"), frame(0, string(large)), frame(flagCommand, "\x04PING\x00\x00"), frame(0, ""))
	messages, err := play(stream, testLimit, new(atomic.Int64))
	if !errors.Is(err, io.EOF) || len(messages) != 2 || !bytes.Equal(messages[0][1], large) || len(messages[1][0]) != 0 {
		t.Errorf("%d messages, then %v", len(messages), err)
	}
}

func TestLargeMessagesShareOneBudgetThatSmallOnesDoNotNeed(t *testing.T) {
	var arriving atomic.Int64
	arriving.Store(largeMessages * testLimit)
	stream := slices.Concat(dealerReady, frame(0, "small"), frame(0, string(make([]byte, 2*chunkSize))))
	if messages, err := play(stream, testLimit, &arriving); len(messages) != 1 || !errors.Is(err, errRefused) {
		t.Errorf("%d messages, then %v", len(messages), err)
	}
}

func FuzzGuard(f *testing.F) {
	for _, stream := range badStreams {
		f.Add(stream)
	}
	f.Add(slices.Concat(dealerReady, frame(flagMore, "a"), frame(flagCommand, "\x04PING\x00\x00"), frame(0, "b")))
	f.Add(slices.Concat(dealerReady, frame(flagCommand, "\x04PING\x00\x00"), frame(flagMore, "a"), announce(0, 1), []byte("b")))
	f.Fuzz(func(t *testing.T, stream []byte) {
		const limit = 300
		var arriving atomic.Int64
		messages, _ := play(stream, limit, &arriving)
		for _, message := range messages {
			if size := len(bytes.Join(message, nil)); size > limit || len(message) == 0 || len(message) > maxFrames {
				t.Fatalf("a message of %d bytes in %d frames passed", size, len(message))
			}
		}
		if arriving.Load() != 0 {
			t.Fatalf("%d bytes of the budget were not given back", arriving.Load())
		}
	})
}
