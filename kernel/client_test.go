package kernel_test

import (
	"context"
	"encoding/json"
	"fmt"
	"net"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"

	"petz/kernel"
	"petz/kernel/internal/connection"
	"petz/kernel/internal/wire"
)

// patience is only ever used up by a test that fails.
const patience = 30 * time.Second

type object = map[string]any

// A fixture is a kernel that serves in this process, and its first client.
type fixture struct {
	*client
	interrupts chan os.Signal
	served     chan struct{} // closed once Serve has returned
}

// start uses ipc, where tests that run side by side cannot take each other's ports.
func start(t *testing.T, evaluator *script) *fixture {
	t.Helper()
	t.Chdir(t.TempDir()) // a socket's path has to be short
	file := `{"transport": "ipc", "ip": "socket", "key": "secret", "iopub_port": 1, "stdin_port": 2, "hb_port": 3, "control_port": 4, "shell_port": 5}`
	must(t, os.WriteFile("connection.json", []byte(file), 0o600))
	f := &fixture{interrupts: make(chan os.Signal), served: make(chan struct{})}
	ctx, stop := context.WithCancel(context.Background())
	go func() {
		defer close(f.served)
		config := kernel.Config{ConnectionFile: "connection.json", Evaluator: evaluator, Interrupts: f.interrupts, Language: kernel.Language{Name: "script"}}
		if err := kernel.Serve(ctx, config); err != nil {
			t.Error(err)
		}
	}()
	t.Cleanup(func() {
		stop()
		<-f.served
	})
	f.client = connect(t)
	return f
}

type client struct {
	t     *testing.T
	codec *wire.Codec
	links map[string]*zmq4.Conn
}

func connect(t *testing.T) *client {
	t.Helper()
	file, err := connection.Read("connection.json")
	must(t, err)
	codec, err := wire.NewCodec(file.Scheme, file.Key)
	must(t, err)
	c := &client{t: t, codec: codec, links: map[string]*zmq4.Conn{}}
	for _, channel := range connection.Channels {
		deadline := time.Now().Add(patience)
		conn, err := net.Dial(file.Address(channel))
		for ; err != nil && time.Now().Before(deadline); conn, err = net.Dial(file.Address(channel)) {
			time.Sleep(time.Millisecond)
		}
		must(t, err)
		must(t, conn.SetDeadline(deadline))
		t.Cleanup(func() { conn.Close() })
		kind := zmq4.Dealer
		if channel == "iopub" {
			kind = zmq4.Sub
		}
		c.links[channel], err = zmq4.Open(conn, null.Security(), kind, zmq4.SocketIdentity(codec.Session()), false, nil)
		must(t, err)
	}
	must(t, c.links["iopub"].SendMsg(zmq4.NewMsgString("\x01")))
	c.expect("iopub", "iopub_welcome", `{"subscription":""}`)
	return c
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (c *client) answer(parent *wire.Message, channel, kind string, content object) {
	c.t.Helper()
	text, err := json.Marshal(content)
	must(c.t, err)
	must(c.t, c.links[channel].SendMsg(zmq4.NewMsgFrom(c.codec.Encode(nil, c.codec.NewHeader(kind), parent, text)...)))
}

func (c *client) send(channel, kind string, content object) {
	c.t.Helper()
	c.answer(nil, channel, kind, content)
}

func (c *client) receive(channel string) *wire.Message {
	c.t.Helper()
	frames, err := c.links[channel].RecvMsg()
	must(c.t, err)
	message, err := c.codec.Decode(frames.Frames)
	must(c.t, err)
	return message
}

// expect takes the next message of a channel, whose content must hold each of the fragments.
func (c *client) expect(channel, kind string, fragments ...string) *wire.Message {
	c.t.Helper()
	message := c.receive(channel)
	for _, fragment := range append(fragments, "") {
		if message.Header.Type != kind || !strings.Contains(string(message.Content), fragment) {
			c.t.Fatalf("got %s %.600s, want %s with %s", message.Header.Type, message.Content, kind, fragment)
		}
	}
	return message
}

// ask sends a request on shell and expects its reply.
func (c *client) ask(name string, content object, fragments ...string) {
	c.t.Helper()
	c.send("shell", name+"_request", content)
	c.expect("shell", name+"_reply", fragments...)
}

// until lists the types of what is published, up to the first message that holds fragment.
func (c *client) until(fragment string) string {
	c.t.Helper()
	var kinds []string
	for {
		message := c.receive("iopub")
		if kinds = append(kinds, message.Header.Type); strings.Contains(string(message.Content), fragment) {
			return fmt.Sprint(kinds)
		}
	}
}

func (c *client) expectPublished(want string) {
	c.t.Helper()
	if got := c.until(`"idle"`); got != want {
		c.t.Errorf("published %s, want %s", got, want)
	}
}
