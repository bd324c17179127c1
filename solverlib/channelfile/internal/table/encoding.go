package table

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ErrBinary reports data that is not text in any encoding.
var ErrBinary = errors.New("the file is not a NumPy file, a MAT-file or a text table")

// decode turns data into UTF-8, and reports whether it had to guess a code page.
// Every code page has the digits of ASCII, so a wrong guess can only spoil labels.
func decode(data []byte, name string) (text string, guessed bool, err error) {
	source := marked(data)
	if source == nil && name != "" {
		if source, err = htmlindex.Get(name); err != nil {
			return "", false, fmt.Errorf("the encoding %q is not known: try a name such as windows-1250 or shift_jis", name)
		}
	}
	if source == nil && !utf8.Valid(data) {
		source, guessed = charmap.Windows1252, true
	}
	if source != nil {
		if data, err = source.NewDecoder().Bytes(data); err != nil {
			return "", false, fmt.Errorf("the text cannot be decoded: %w", err)
		}
	}
	text = strings.TrimRight(string(data), "\x00\x1a") // padding, and DOS's end of file
	if isBinary(text[:min(len(text), 4096)]) {
		return "", false, ErrBinary
	}
	// Files joined end to end have byte-order marks inside.
	return strings.ReplaceAll(text, "\ufeff", ""), guessed, nil
}

// marked is the encoding that a byte-order mark declares, or the UTF-16 that a zero
// in every other byte betrays.
func marked(data []byte) encoding.Encoding {
	var zeros [2]int
	start := data[:min(len(data), 1024)]
	for i, b := range start {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch has := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }; {
	case has("\xef\xbb\xbf"):
		return unicode.UTF8
	case has("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case has("\xff\xfe"), 4*zeros[1] > len(start) && 8*zeros[0] < zeros[1]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case has("\xfe\xff"), 4*zeros[0] > len(start) && 8*zeros[1] < zeros[0]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

func isBinary(start string) bool {
	controls := 0
	for _, b := range []byte(start) {
		if b < '\t' || b > '\r' && b < ' ' && b != 0x1b {
			controls++
		}
	}
	return 20*controls > len(start)
}
