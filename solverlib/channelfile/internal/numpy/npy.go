// Package numpy decodes .npy and .npz files.
//
// npyio parses the headers. Its readers trust the sizes that a file claims, take a
// file that ends early for a whole one, and read a number at a time, so the sizes
// are checked and the numbers read here.
package numpy

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"codeberg.org/sbinet/npyio/npy"

	"petz/solverlib/channelfile/internal/array"
)

const (
	maxHeader = 1 << 16
	maxRank   = 32
)

var (
	errHeader    = errors.New("the NumPy header is damaged")
	errEndsEarly = errors.New("the file is truncated: it ends inside a NumPy header")

	numericType = regexp.MustCompile(`^([<>|=]?)(b1|[iu][1248]|f[248]|c8|c16)$`)
	// Writers other than today's NumPy leave out the last comma, or write 3L for 3.
	headerEnd = regexp.MustCompile(`\)[, ]*}\s*$`)
	longSize  = regexp.MustCompile(`(\d)L\b`)
)

// IsNPY reports whether a file that starts with these bytes is an .npy file.
func IsNPY(start []byte) bool { return bytes.HasPrefix(start, npy.Magic[:]) }

// ReadNPY decodes an .npy file of the given size. Arrays that were saved one after
// another to the same open file come back as arr_0, arr_1 and so on.
func ReadNPY(r io.Reader, size int64, budget *array.Budget) ([]array.Variable, error) {
	rest := &io.LimitedReader{R: r, N: size}
	var variables []array.Variable
	for len(variables) == 0 || rest.N > 0 {
		left := rest.N
		v, err := readArray(rest, budget)
		switch {
		case len(variables) > 0 && errors.Is(err, errHeader):
			return nil, fmt.Errorf("the file is damaged: %s follow the array that its header describes", array.Size(float64(left)))
		case err != nil:
			return nil, err
		case v.Array == nil:
			return nil, fmt.Errorf("the file holds %s", v.Other)
		}
		v.Name = "arr_" + strconv.Itoa(len(variables))
		variables = append(variables, v)
	}
	if len(variables) == 1 {
		variables[0].Name = ""
	}
	return variables, nil
}

// readArray reads one array. If it holds no numbers it is described and left unread.
func readArray(r *io.LimitedReader, budget *array.Budget) (array.Variable, error) {
	header, err := readHeader(r)
	if err != nil {
		return array.Variable{}, err
	}
	dtype := strings.Trim(header.Descr.Type, `'"`)
	format, isComplex, ok := parseType(dtype)
	if !ok {
		return array.Variable{Other: describeType(dtype)}, budget.Reserve(0)
	}
	promised := array.Count(header.Descr.Shape) * float64(format.Size)
	if isComplex {
		promised *= 2
	}
	if !(promised <= float64(r.N)) {
		return array.Variable{}, fmt.Errorf("the file is truncated: its header promises %s of numbers, and it holds only %s",
			array.Size(promised), array.Size(float64(r.N)))
	}
	a, err := budget.New(header.Descr.Shape, isComplex)
	if err != nil {
		return array.Variable{}, err
	}
	a.ColumnMajor, a.Epsilon = header.Descr.Fortran, format.Epsilon()
	if err := format.Decode(r, a.Floats(), 1); err != nil {
		return array.Variable{}, fmt.Errorf("the file is truncated or damaged: %w", err)
	}
	return array.Variable{Array: a}, nil
}

func readHeader(r io.Reader) (npy.Header, error) {
	var start [12]byte
	n, err := io.ReadFull(r, start[:10])
	if !IsNPY(start[:n]) {
		return npy.Header{}, errHeader
	}
	if err == nil && start[6] > 1 {
		_, err = io.ReadFull(r, start[10:])
	}
	if err != nil {
		return npy.Header{}, errEndsEarly
	}
	if start[6] < 1 || start[6] > 3 {
		return npy.Header{}, fmt.Errorf("version %d of the NumPy format is not known", start[6])
	}
	length := binary.LittleEndian.Uint32(start[8:])
	if length > maxHeader {
		return npy.Header{}, fmt.Errorf("the NumPy header promises to be %d bytes long, over the limit of %d", length, maxHeader)
	}
	dictionary := make([]byte, length)
	if _, err := io.ReadFull(r, dictionary); err != nil {
		return npy.Header{}, errEndsEarly
	}
	return parseHeader(dictionary)
}

// parseHeader hands the dictionary to npyio as version 2, which differs from the
// others only in the width of the length and the encoding of field names.
func parseHeader(dictionary []byte) (header npy.Header, err error) {
	defer func() {
		if recover() != nil { // npyio slices the text without checking its bounds
			err = errHeader
		}
	}()
	dictionary = headerEnd.ReplaceAll(longSize.ReplaceAll(dictionary, []byte("$1")), []byte("), }\n"))
	start := binary.LittleEndian.AppendUint32([]byte(string(npy.Magic[:])+"\x02\x00"), uint32(len(dictionary)))
	reader, err := npy.NewReader(bytes.NewReader(append(start, dictionary...)))
	if err != nil || len(reader.Header.Descr.Shape) > maxRank {
		return header, errHeader
	}
	return reader.Header, nil
}

func parseType(dtype string) (format array.Format, isComplex, ok bool) {
	match := numericType.FindStringSubmatch(dtype)
	if match == nil {
		return format, false, false
	}
	format = array.Format{Kind: match[2][0], Order: binary.LittleEndian}
	format.Size, _ = strconv.Atoi(match[2][1:])
	if match[1] == ">" {
		format.Order = binary.BigEndian
	}
	switch format.Kind {
	case 'b':
		format.Kind = 'u'
	case 'c':
		format.Kind, format.Size, isComplex = 'f', format.Size/2, true
	}
	return format, isComplex, true
}

func describeType(dtype string) string {
	switch kind := strings.TrimLeft(dtype, "<>|=") + " "; kind[0] {
	case 'O':
		return "pickled Python objects, which are never loaded: save plain numbers, as in np.array([s.full() for s in states])"
	case 'U', 'S':
		return "text"
	case '[':
		return "records with named fields: save a plain array of numbers"
	}
	return fmt.Sprintf("the type %.20q: convert it with astype(complex) or astype(float)", dtype)
}
