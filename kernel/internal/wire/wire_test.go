package wire

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

func newCodec(t testing.TB, key string) *Codec {
	t.Helper()
	codec, err := NewCodec("hmac-sha256", key)
	if err != nil {
		t.Fatal(err)
	}
	return codec
}

// signed gives the frames of a message with any four parts.
func signed(c *Codec, parts ...string) [][]byte {
	var frames [][]byte
	for _, part := range parts {
		frames = append(frames, []byte(part))
	}
	return slices.Concat([][]byte{[]byte(delimiter), c.sign(frames)}, frames)
}

const someHeader = `{"msg_type":"execute_request","msg_id":"1"}`

func TestSignatureIsTheHMACOfTheFourParts(t *testing.T) {
	// Test case 2 of RFC 4231, cut in four.
	got := signed(newCodec(t, "Jefe"), "what do ", "ya want ", "for ", "nothing?")[1]
	if want := "5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843"; string(got) != want {
		t.Errorf("signature %s, want %s", got, want)
	}
}

func TestAnswerQuotesTheHeaderAndKeepsTheRoute(t *testing.T) {
	for scheme := range schemes {
		codec, err := NewCodec(scheme, "key")
		if err != nil {
			t.Fatal(err)
		}
		header := `{"msg_type":"x_request", "msg_id":"7", "date":12.5, "subshell_id":null}`
		request, err := codec.Decode(append([][]byte{[]byte("proxy")}, signed(codec, header, "{}", "{}", "{}", "a buffer")...))
		if !errors.Is(err, ErrSignature) {
			t.Fatalf("%s: a signature over the buffers too gave %v, %v", scheme, request, err)
		}
		frames := slices.Concat([][]byte{[]byte("proxy")}, signed(codec, header, "{}", "{}", "{}"), [][]byte{[]byte("a buffer")})
		if request, err = codec.Decode(frames); err != nil {
			t.Fatal(scheme, err)
		}
		frames = codec.Encode(request.Prefix, codec.NewHeader("x_reply"), request.Quoted(), []byte(`{"a":1}`))
		reply, err := codec.Decode(frames)
		if err != nil || string(frames[0]) != "proxy" || string(frames[4]) != header || reply.Parent.ID != "7" || string(reply.Content) != `{"a":1}` {
			t.Errorf("%s: the reply is %q, %v", scheme, frames, err)
		}
	}
}

func TestDecodeRefuses(t *testing.T) {
	codec := newCodec(t, "key")
	good := signed(codec, someHeader, "{}", "{}", "{}")
	if _, err := codec.Decode(good); err != nil {
		t.Fatal(err)
	}
	with := func(i int, frame string) [][]byte { return slices.Replace(slices.Clone(good), i, i+1, []byte(frame)) }
	for name, test := range map[string]struct {
		frames [][]byte
		want   error
	}{
		"nothing":            {nil, ErrMalformed},
		"no delimiter":       {good[1:], ErrMalformed},
		"no content":         {good[:5], ErrMalformed},
		"header of null":     {signed(codec, "null", "{}", "{}", "{}"), ErrMalformed},
		"header not UTF-8":   {signed(codec, "{\"msg_type\":\"\xff\"}", "{}", "{}", "{}"), ErrMalformed},
		"content a list":     {signed(codec, someHeader, "{}", "{}", "[]"), ErrMalformed},
		"content cut short":  {signed(codec, someHeader, "{}", "{}", "{"), ErrMalformed},
		"another key":        {signed(newCodec(t, "other"), someHeader, "{}", "{}", "{}"), ErrSignature},
		"no signature":       {with(1, ""), ErrSignature},
		"changed content":    {with(5, `{"code":"1"}`), ErrSignature},
		"replay in capitals": {with(1, strings.ToUpper(string(good[1]))), ErrSignature},
		"replay":             {good, ErrReplay},
		"replay, rerouted":   {append([][]byte{[]byte("proxy")}, good...), ErrReplay},
	} {
		if _, err := codec.Decode(test.frames); !errors.Is(err, test.want) {
			t.Errorf("%s: got %v, want %v", name, err, test.want)
		}
	}
}

func TestEmptyKeyNeitherSignsNorRemembers(t *testing.T) {
	codec := newCodec(t, "")
	frames := codec.Encode(nil, codec.NewHeader("status"), nil, []byte("{}"))
	for range 2 {
		if _, err := codec.Decode(frames); err != nil || len(frames[1]) != 0 {
			t.Errorf("signature %q, error %v", frames[1], err)
		}
	}
}

func TestForgottenMessagesStayRefused(t *testing.T) {
	const capacity = 8
	filter, start := newReplayFilter(capacity), time.Now()
	admit := func(session string, n int) bool {
		date := start.Add(time.Duration(n) * time.Millisecond).Format(time.RFC3339Nano)
		return filter.admit(fmt.Append(nil, session, n), Header{Session: session, Date: date})
	}
	for n := range 100 {
		if !admit("a", n) {
			t.Fatalf("message %d was refused", n)
		}
	}
	for n := range 100 {
		if admit("a", n) {
			t.Errorf("message %d was admitted twice", n)
		}
	}
	if !admit("a client whose clock is behind", -1000) {
		t.Error("one session's dates were held against another")
	}
	for n := range 100 {
		admit(fmt.Sprint("session", n), n)
	}
	if len(filter.known) > capacity || len(filter.horizon) > capacity {
		t.Errorf("%d signatures and %d sessions are kept, more than %d", len(filter.known), len(filter.horizon), capacity)
	}
}

// FuzzDecode signs what it is given, as otherwise no input would get past the signature.
func FuzzDecode(f *testing.F) {
	f.Add(someHeader, "{}", `{"code":"1 + 1"}`, uint8(0))
	f.Add(`{"msg_type":"input_reply","session":"s","date":"2026-01-02T03:04:05.678Z"}`, someHeader, ` {"value":"é"}`, uint8(0))
	f.Add(`{"msg_type":"x","date":1.5,"msg_id":["a"]}`, "null", "{}", uint8(3))
	f.Add("null", "[", "[]", uint8(0))
	f.Add("{\"msg_type\":\"\xff\"}", delimiter, "", uint8(1))
	f.Fuzz(func(t *testing.T, header, parent, content string, drop uint8) {
		codec := newCodec(t, "key")
		frames := signed(codec, header, parent, "{}", content)
		if _, err := newCodec(t, "other").Decode(frames); err == nil {
			t.Fatal("another key's message was accepted")
		}
		if _, err := codec.Decode(slices.Delete(slices.Clone(frames), int(drop%6), int(drop%6)+1)); err == nil {
			t.Fatal("a message without one of its frames was accepted")
		}
		message, err := codec.Decode(frames)
		if err != nil {
			return
		}
		if _, err := codec.Decode(frames); !errors.Is(err, ErrReplay) {
			t.Fatalf("the replay gave %v", err)
		}
		// A client must be able to read the answer.
		for _, part := range codec.Encode(nil, codec.NewHeader(message.Header.Type), message, message.Content)[2:] {
			var object map[string]json.RawMessage
			if err := json.Unmarshal(part, &object); err != nil || object == nil {
				t.Fatalf("the answer holds %q, which is no JSON object", part)
			}
		}
	})
}
