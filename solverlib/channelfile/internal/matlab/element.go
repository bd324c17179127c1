package matlab

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"petz/solverlib/channelfile/internal/array"
)

// The types of element that hold other elements.
const (
	miMatrix     = 14
	miCompressed = 15
)

// formats are the types of element that hold numbers. MATLAB picks the smallest
// that is exact, whatever the class of the array.
var formats = map[uint32]array.Format{
	1: {Kind: 'i', Size: 1}, 2: {Kind: 'u', Size: 1},
	3: {Kind: 'i', Size: 2}, 4: {Kind: 'u', Size: 2},
	5: {Kind: 'i', Size: 4}, 6: {Kind: 'u', Size: 4},
	7: {Kind: 'f', Size: 4}, 9: {Kind: 'f', Size: 8},
	12: {Kind: 'i', Size: 8}, 13: {Kind: 'u', Size: 8},
}

var errTruncated = errors.New("the MAT-file is truncated")

func damaged(why string) error { return errors.New("the MAT-file is damaged: " + why) }

func explain(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return errTruncated
	}
	return damaged(err.Error())
}

// An element reads the data after one tag.
type element struct {
	*io.LimitedReader
	kind    uint32
	padding int64 // up to the next multiple of eight bytes
}

// next reads a tag, and refuses data longer than what encloses it.
func (d *decoder) next(parent *io.LimitedReader) (element, error) {
	var tag [8]byte
	if _, err := io.ReadFull(parent, tag[:]); err != nil {
		return element{}, explain(err)
	}
	kind, length := d.order.Uint32(tag[:]), int64(d.order.Uint32(tag[4:]))
	if short := int64(kind >> 16); short > 0 { // up to four bytes sit in the tag itself
		if short > 4 {
			return element{}, damaged("a short element is over four bytes long")
		}
		return element{LimitedReader: &io.LimitedReader{R: bytes.NewReader(tag[4:]), N: short}, kind: kind & 0xffff}, nil
	}
	if length > parent.N {
		return element{}, fmt.Errorf("%w: it promises %s, more than it holds", errTruncated, array.Size(float64(length)))
	}
	return element{&io.LimitedReader{R: parent, N: length}, kind, min(-length&7, parent.N-length)}, nil
}

// skip moves past the rest of the element.
func (e element) skip() error {
	_, err := io.CopyN(io.Discard, e.R, e.N+e.padding)
	e.N = 0
	return explain(err)
}

// text reads the next element whole. It is for names, flags and shapes, which are short.
func (d *decoder) text(parent element) ([]byte, error) {
	e, err := d.next(parent.LimitedReader)
	if err != nil {
		return nil, err
	}
	if e.N > 1<<20 {
		return nil, damaged("a name or a shape is over a megabyte long")
	}
	data := make([]byte, e.N)
	if _, err := io.ReadFull(e, data); err != nil {
		return nil, explain(err)
	}
	return data, e.skip()
}

// A run is an element of numbers that has not been read yet.
type run struct {
	element
	format array.Format
}

func (d *decoder) run(parent element) (run, error) {
	e, err := d.next(parent.LimitedReader)
	if err != nil {
		return run{}, err
	}
	format, ok := formats[e.kind]
	if !ok {
		return run{}, damaged("an array holds something other than numbers")
	}
	format.Order = d.order
	return run{e, format}, nil
}

func (r run) count() int { return int(r.N) / r.format.Size }

func (r run) decode(into []float64, stride int) error {
	if err := r.format.Decode(r, into, stride); err != nil {
		return explain(err)
	}
	return r.skip()
}
