// Package wire turns Jupyter messages into signed ZeroMQ frames and back.
//
// A message is a list of frames: any routing prefix, a delimiter, the signature,
// and then four JSON objects (header, parent header, metadata and content).
package wire

import (
	"bytes"
	"crypto/hmac"
	"crypto/md5"
	"crypto/rand"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"slices"
	"strconv"
	"sync/atomic"
	"time"
	"unicode/utf8"
)

// Version is that of Jupyter's messaging specification.
const Version = "5.5"

const delimiter = "<IDS|MSG>"

// The reasons for which Decode refuses a message.
var (
	ErrMalformed = errors.New("malformed message")
	ErrSignature = errors.New("wrong signature")
	ErrReplay    = errors.New("replayed message")
)

var schemes = map[string]func() hash.Hash{
	"hmac-md5":    md5.New,
	"hmac-sha1":   sha1.New,
	"hmac-sha224": sha256.New224,
	"hmac-sha256": sha256.New,
	"hmac-sha384": sha512.New384,
	"hmac-sha512": sha512.New,
}

// A Header names a message.
type Header struct {
	ID       string `json:"msg_id"`
	Type     string `json:"msg_type"`
	Session  string `json:"session"`
	Username string `json:"username"`
	Date     string `json:"date"`
	Version  string `json:"version"`
}

// A Message is what a client sent.
type Message struct {
	Prefix  [][]byte // the route back through any proxies
	Header  Header
	Parent  Header
	Content json.RawMessage // an object

	rawHeader []byte // answers quote it as it came, with fields that Header lacks
}

// Quoted returns the message without its content: enough to be a parent, and cheap to keep.
func (m *Message) Quoted() *Message {
	return &Message{Prefix: m.Prefix, Header: m.Header, rawHeader: m.rawHeader}
}

// A Codec signs and verifies the messages of one session. It is safe for concurrent use.
type Codec struct {
	key     []byte
	hash    func() hash.Hash
	session string
	sent    atomic.Uint64
	seen    *replayFilter
}

// NewCodec returns a codec for a scheme such as "hmac-sha256". An empty key turns signing off.
func NewCodec(scheme, key string) (*Codec, error) {
	if schemes[scheme] == nil && key != "" {
		return nil, fmt.Errorf("the signature scheme %q is not supported: use hmac-sha256", scheme)
	}
	return &Codec{key: []byte(key), hash: schemes[scheme], session: rand.Text(), seen: newReplayFilter(remembered)}, nil
}

// Session is the name under which the codec sends.
func (c *Codec) Session() string { return c.session }

// NewHeader returns the header for the next message of a type.
func (c *Codec) NewHeader(kind string) Header {
	return Header{
		ID:       c.session + "_" + strconv.FormatUint(c.sent.Add(1), 10),
		Type:     kind,
		Session:  c.session,
		Username: "kernel",
		Date:     time.Now().UTC().Format("2006-01-02T15:04:05.000000Z"),
		Version:  Version,
	}
}

// Encode gives the frames of a message whose content is JSON. The parent may be nil.
func (c *Codec) Encode(prefix [][]byte, header Header, parent *Message, content []byte) [][]byte {
	none := []byte("{}")
	own, _ := json.Marshal(header) // strings cannot fail
	parts := [][]byte{own, none, none, content}
	if parent != nil {
		parts[1] = parent.rawHeader
	}
	return slices.Concat(prefix, [][]byte{[]byte(delimiter), c.sign(parts)}, parts)
}

// Decode verifies a message before it parses any of it, and accepts each signed message once.
func (c *Codec) Decode(frames [][]byte) (*Message, error) {
	at := slices.IndexFunc(frames, func(frame []byte) bool { return string(frame) == delimiter })
	if at < 0 || len(frames) < at+6 {
		return nil, fmt.Errorf("%w: it needs a delimiter and five frames after it", ErrMalformed)
	}
	signed, signature, parts := len(c.key) > 0, frames[at+1], frames[at+2:at+6]
	if signed && !hmac.Equal(signature, c.sign(parts)) {
		return nil, ErrSignature
	}
	message := &Message{Prefix: frames[:at], Content: parts[3], rawHeader: parts[0]}
	if !utf8.Valid(parts[0]) || !parseHeader(parts[0], &message.Header) || message.Header.Type == "" {
		return nil, fmt.Errorf("%w: its header is not a JSON object with a msg_type", ErrMalformed)
	}
	if !isObject(parts[3]) {
		return nil, fmt.Errorf("%w: its content is not a JSON object", ErrMalformed)
	}
	parseHeader(parts[1], &message.Parent) // a request needs no parent
	if signed && !c.seen.admit(signature, message.Header) {
		return nil, ErrReplay
	}
	return message, nil
}

func (c *Codec) sign(parts [][]byte) []byte {
	if len(c.key) == 0 {
		return nil
	}
	mac := hmac.New(c.hash, c.key)
	for _, part := range parts {
		mac.Write(part)
	}
	return hex.AppendEncode(nil, mac.Sum(nil))
}

// parseHeader leaves a field of another type empty: some clients send a number for the date.
func parseHeader(text []byte, header *Header) bool {
	var mistyped *json.UnmarshalTypeError
	err := json.Unmarshal(text, header)
	return err == nil || errors.As(err, &mistyped)
}

func isObject(text []byte) bool {
	return json.Valid(text) && bytes.TrimSpace(text)[0] == '{'
}

// Marshal gives the JSON of a message's content. It leaves <, > and & as they
// are, where json.Marshal would spend six bytes on each.
func Marshal(content any) ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(content); err != nil {
		return nil, err
	}
	return text.Bytes()[:text.Len()-1], nil
}
