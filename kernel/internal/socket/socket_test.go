package socket

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
)

// patience is only ever used up by a test that fails.
const patience = 30 * time.Second

func listen(t *testing.T) (net.Listener, Options, <-chan error) {
	t.Helper()
	listener, err := Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	reports := make(chan error, 100)
	return listener, Options{MaxMessage: 1 << 20, MaxBacklog: 1 << 20, Report: func(err error) { reports <- err }}, reports
}

func dial(t *testing.T, listener net.Listener) net.Conn {
	t.Helper()
	conn, err := net.Dial("tcp", listener.Addr().String())
	must(t, err)
	must(t, conn.SetDeadline(time.Now().Add(patience)))
	t.Cleanup(func() { conn.Close() })
	return conn
}

func connect(t *testing.T, listener net.Listener, kind zmq4.SocketType, identity string) *zmq4.Conn {
	t.Helper()
	link, err := zmq4.Open(dial(t, listener), null.Security(), kind, zmq4.SocketIdentity(identity), false, nil)
	must(t, err)
	return link
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func send(t *testing.T, link *zmq4.Conn, frames ...string) {
	t.Helper()
	must(t, link.SendMsg(zmq4.NewMsgFromString(frames)))
}

func expect(t *testing.T, link *zmq4.Conn, want string) {
	t.Helper()
	message, err := link.RecvMsg()
	must(t, err)
	if got := string(bytes.Join(message.Frames, []byte("|"))); got != want {
		t.Fatalf("received %.40q, want %.40q", got, want)
	}
}

func echo(r Request) { r.Reply(r.Frames) }

func TestSilentConnectionsGiveWayToAClient(t *testing.T) {
	listener, options, _ := listen(t)
	defer NewRouter(listener, options, echo).Close()
	oldest := dial(t, listener)
	for range 2 * maxStrangers {
		dial(t, listener)
	}
	client := connect(t, listener, zmq4.Req, "")
	send(t, client, "", "")
	expect(t, client, "|")
	must(t, oldest.SetDeadline(time.Now().Add(handshakeTimeout/2)))
	if _, err := io.ReadAll(oldest); errors.Is(err, os.ErrDeadlineExceeded) {
		t.Error("the oldest silent connection is still open")
	}
}

func TestPingIsAnsweredWithItsContext(t *testing.T) {
	listener, options, _ := listen(t)
	defer NewRouter(listener, options, echo).Close()
	client := connect(t, listener, zmq4.Dealer, "")
	must(t, client.SendCmd(zmq4.CmdPing, []byte("\x00\x09context")))
	if pong, err := client.RecvCmd(); err != nil || pong.Name != zmq4.CmdPong || string(pong.Body) != "context" {
		t.Errorf("got %q, %v", pong, err)
	}
}

func TestNewerPeerTakesOverAnIdentity(t *testing.T) {
	listener, options, _ := listen(t)
	requests := make(chan Request)
	router := NewRouter(listener, options, func(r Request) { requests <- r })
	defer router.Close()
	older := connect(t, listener, zmq4.Dealer, "twin")
	send(t, older, "before")
	waiting := <-requests

	newer := connect(t, listener, zmq4.Dealer, "twin")
	send(t, newer, "own")
	echo(<-requests)
	echo(waiting)
	expect(t, newer, "own")
	expect(t, newer, "before")
	expect(t, older, "before")

	send(t, older, "after") // the older is still alive, and its replies are its own
	echo(<-requests)
	expect(t, older, "after")
	peer, err := router.Await(t.Context(), "twin")
	must(t, err)
	peer.Send([][]byte{[]byte("by name")})
	expect(t, newer, "by name")

	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := router.Await(cancelled, "nobody"); err == nil {
		t.Error("found a peer that never connected")
	}
}

func welcome(topic []byte) [][]byte { return [][]byte{topic, []byte("welcome")} }

func subscribe(t *testing.T, link *zmq4.Conn, topic string) *zmq4.Conn {
	t.Helper()
	send(t, link, "\x01"+topic)
	expect(t, link, topic+"|welcome")
	return link
}

func TestSubscriptionsSelectMessages(t *testing.T) {
	listener, options, _ := listen(t)
	publisher := NewPublisher(listener, options, welcome)
	defer publisher.Close()
	link := subscribe(t, connect(t, listener, zmq4.Sub, ""), "a")
	send(t, link, "\x00a")
	subscribe(t, link, "b")
	subscribe(t, link, "bc")
	for _, topic := range []string{"a", "bcd", "c", "b"} {
		publisher.Publish([][]byte{[]byte(topic)})
	}
	expect(t, link, "bcd")
	expect(t, link, "b")
}

func TestDeafSubscriberIsCutOffAndHoldsUpNobody(t *testing.T) {
	listener, options, reports := listen(t)
	publisher := NewPublisher(listener, options, welcome)
	defer publisher.Close()
	subscribe(t, connect(t, listener, zmq4.Sub, ""), "")
	reader := subscribe(t, connect(t, listener, zmq4.Sub, ""), "")
	block := strings.Repeat("x", 256<<10)
	for sent := 0; len(reports) == 0; sent++ {
		if sent == 1000 {
			t.Fatal("256 MB are queued for a subscriber that may have 1 MB")
		}
		publisher.Publish([][]byte{[]byte(block)})
		expect(t, reader, block)
	}
	if err := <-reports; !strings.Contains(err.Error(), "unread") {
		t.Errorf("the report is %q", err)
	}
}

func TestCloseFlushesAndOutwaitsADeafPeer(t *testing.T) {
	listener, options, _ := listen(t)
	options.MaxBacklog = 1 << 30
	publisher := NewPublisher(listener, options, welcome)
	subscribe(t, connect(t, listener, zmq4.Sub, ""), "bulk")
	reader := subscribe(t, connect(t, listener, zmq4.Sub, ""), "last")
	publisher.Publish([][]byte{[]byte("bulk"), make([]byte, 32<<20)})
	publisher.Publish([][]byte{[]byte("last")})
	publisher.Close()
	expect(t, reader, "last")
}

func TestListenReplacesOnlyAStaleSocketFile(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Jupyter has no ipc transport on Windows")
	}
	t.Chdir(t.TempDir()) // a socket's path has to be short
	first, err := Listen("unix", "socket")
	must(t, err)
	if _, err := Listen("unix", "socket"); err == nil || !strings.Contains(err.Error(), "in use") {
		t.Errorf("listening on a live socket gave %v", err)
	}
	first.(*net.UnixListener).SetUnlinkOnClose(false)
	first.Close()
	second, err := Listen("unix", "socket")
	must(t, err)
	second.Close()

	must(t, os.WriteFile("notes", nil, 0o600))
	if _, err := Listen("unix", "notes"); err == nil {
		t.Error("an ordinary file was replaced")
	}
	if left, _ := filepath.Glob("*"); len(left) != 1 || left[0] != "notes" {
		t.Errorf("the folder holds %q", left)
	}
}
