// Package connection reads the file in which Jupyter tells a kernel where to listen.
package connection

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"strconv"
	"strings"
)

// Channels are the five sockets of a kernel. IOPub is first, so that a kernel
// which listens in this order can be heard by the time it can be asked.
var Channels = []string{"iopub", "stdin", "hb", "control", "shell"}

// sizeLimit keeps a wrong argument, such as a data file, from being read whole.
const sizeLimit = 1 << 20

// A File is a checked connection file.
type File struct {
	Key, Scheme string
	Ports       map[string]int // by channel

	transport, ip string
}

// Read reads and checks a connection file.
func Read(path string) (*File, error) {
	source, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the connection file: %w", err)
	}
	defer source.Close()
	text, err := io.ReadAll(io.LimitReader(source, sizeLimit))
	if err != nil {
		return nil, fmt.Errorf("cannot read the connection file: %w", err)
	}
	file, err := parse(text)
	if err != nil {
		return nil, fmt.Errorf("connection file %s: %w", path, err)
	}
	return file, nil
}

func parse(text []byte) (*File, error) {
	var fields map[string]any
	if err := json.Unmarshal(text, &fields); err != nil {
		var mistyped *json.UnmarshalTypeError
		if errors.As(err, &mistyped) {
			return nil, fmt.Errorf("it holds a JSON %s, not an object", mistyped.Value)
		}
		return nil, fmt.Errorf("it is not JSON: %w", err)
	}
	if fields["curve_publickey"] != nil || fields["curve_secretkey"] != nil {
		return nil, errors.New("it asks for CURVE encryption, which this kernel does not have: turn Jupyter's transport encryption off")
	}
	file := &File{Scheme: "hmac-sha256", Ports: map[string]int{}, transport: "tcp", ip: "127.0.0.1"}
	for name, field := range map[string]*string{"key": &file.Key, "signature_scheme": &file.Scheme, "transport": &file.transport, "ip": &file.ip} {
		if value, ok := fields[name].(string); ok {
			*field = value
		} else if fields[name] != nil {
			return nil, fmt.Errorf("%q is not a string", name)
		}
	}
	if file.transport != "tcp" && file.transport != "ipc" {
		return nil, fmt.Errorf("the transport %q is neither tcp nor ipc", file.transport)
	}
	if file.ip == "" {
		return nil, errors.New(`"ip" is empty`)
	}
	if err := file.readPorts(fields); err != nil {
		return nil, err
	}
	if fields["key"] == nil {
		return nil, errors.New(`it has no "key" (an empty one turns signing off)`)
	}
	return file, nil
}

func (f *File) readPorts(fields map[string]any) error {
	users := map[float64]string{}
	for _, channel := range Channels {
		name := channel + "_port"
		port, _ := fields[name].(float64)
		switch {
		case fields[name] == nil:
			return fmt.Errorf("it has no %q", name)
		case port < 1 || port > 65535 || port != float64(int(port)):
			return fmt.Errorf("%q is %#v, not a number from 1 to 65535", name, fields[name])
		case users[port] != "":
			return fmt.Errorf("%q and %q are both %v", users[port], name, port)
		}
		users[port], f.Ports[channel] = name, int(port)
	}
	return nil
}

// Address tells where a channel listens, in the terms of net.Listen.
func (f *File) Address(channel string) (network, address string) {
	port := strconv.Itoa(f.Ports[channel])
	switch {
	case f.transport == "ipc":
		return "unix", f.ip + "-" + port
	case f.ip == "*" || f.ip == "0.0.0.0":
		return "tcp4", ":" + port
	}
	return "tcp", net.JoinHostPort(strings.Trim(f.ip, "[]"), port)
}
