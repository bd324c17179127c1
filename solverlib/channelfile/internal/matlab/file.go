// Package matlab decodes MAT-files of level 5, which MATLAB writes from version 5
// to version 7.
//
// After a header of 128 bytes, a file is a sequence of elements, each a tag (type
// and length) and its data. A variable is a matrix element, perhaps inside a
// compressed one, and is itself a sequence of elements: flags, shape, name, contents.
package matlab

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"petz/solverlib/channelfile/internal/array"
)

// HeaderSize is how many bytes Is needs to see.
const HeaderSize = 128

// ErrHDF5 refuses the format of version 7.3.
var ErrHDF5 = errors.New("the file is HDF5 (MATLAB v7.3), which is not read: save it again with save('channel.mat', 'W', '-v7')")

// Is reports whether a file that starts with these bytes is a MAT-file of version 5 or later.
func Is(start []byte) bool {
	if bytes.HasPrefix(start, []byte("MATLAB 5.0 MAT-file")) || bytes.HasPrefix(start, []byte("MATLAB 7.3 MAT-file")) {
		return true
	}
	if len(start) < HeaderSize {
		return false
	}
	end := string(start[124:HeaderSize])
	return end == "\x00\x01IM" || end == "\x01\x00MI"
}

type decoder struct {
	order  binary.ByteOrder
	budget *array.Budget
	wanted func(name string) bool
}

// Read decodes the variables that are wanted, and lists the others. The fields of
// a struct s come back as variables named s.field.
func Read(r io.ReaderAt, size int64, wanted func(name string) bool, budget *array.Budget) ([]array.Variable, error) {
	var header [HeaderSize]byte
	n, _ := r.ReadAt(header[:], 0)
	d := decoder{order: binary.LittleEndian, budget: budget, wanted: wanted}
	if string(header[126:]) == "MI" {
		d.order = binary.BigEndian
	}
	switch version := d.order.Uint16(header[124:]); {
	case version == 0x200 || bytes.HasPrefix(header[:], []byte("MATLAB 7.3")):
		return nil, ErrHDF5
	case n < HeaderSize:
		return nil, errTruncated
	case version != 0x100:
		return nil, damaged("its version is not known")
	}
	var variables []array.Variable
	for offset := int64(HeaderSize); offset < size; {
		e, err := d.next(&io.LimitedReader{R: io.NewSectionReader(r, offset, size-offset), N: size - offset})
		if err != nil {
			return nil, err
		}
		offset += 8 + e.N
		if e.kind != miCompressed {
			offset += e.padding
		}
		found, err := d.topLevel(e)
		if err != nil {
			return nil, err
		}
		variables = append(variables, found...)
	}
	if len(variables) == 0 {
		return nil, errors.New("the MAT-file holds no variables")
	}
	return variables, nil
}

func (d *decoder) topLevel(e element) ([]array.Variable, error) {
	e.R = bufio.NewReaderSize(io.LimitReader(e.R, e.N), int(min(e.N, 1<<16)))
	var inflated io.Reader
	if e.kind == miCompressed {
		var err error
		most := e.N * array.MaxInflation
		if inflated, err = zlib.NewReader(e.R); err != nil {
			return nil, explain(err)
		}
		if e, err = d.next(&io.LimitedReader{R: inflated, N: most}); err != nil {
			return nil, err
		}
	}
	h, err := d.heading(e)
	switch {
	case err != nil:
		return nil, err
	case h.name == "": // MATLAB's own data about objects
		return nil, nil
	case !d.wanted(h.name):
		return []array.Variable{{Name: h.name, Other: array.NotRead}}, nil
	}
	variables, err := d.contents(e, h, 0)
	if err == nil && inflated != nil && (variables[0].Other == "" || len(variables) > 1) {
		err = verify(e, inflated)
	}
	if err != nil {
		return nil, fmt.Errorf("variable %q: %w", h.name, err)
	}
	return variables, nil
}

// verify reads a compressed variable to its end, where zlib compares the checksum.
func verify(e element, inflated io.Reader) error {
	if _, err := io.Copy(io.Discard, e); err != nil {
		return explain(err)
	}
	if _, err := io.CopyN(io.Discard, inflated, 8); !errors.Is(err, io.EOF) {
		return damaged("a compressed variable fails its checksum")
	}
	return nil
}
