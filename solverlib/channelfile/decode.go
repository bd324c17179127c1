package channelfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"strings"

	"petz/solverlib/channelfile/internal/array"
	"petz/solverlib/channelfile/internal/matlab"
	"petz/solverlib/channelfile/internal/numpy"
	"petz/solverlib/channelfile/internal/table"
	"petz/solverlib/internal/memory"
)

// contents are the numbers of a file: variables if it is binary, or else text.
type contents struct {
	variables []array.Variable
	text      []byte
}

func decodeFile(name string, s settings) (contents, error) {
	file, err := os.Open(name)
	if err != nil {
		return contents{}, withoutPath(err)
	}
	defer file.Close()
	info, err := file.Stat()
	switch {
	case err != nil:
		return contents{}, withoutPath(err)
	case info.IsDir():
		return contents{}, errors.New("it is a folder, not a file")
	case info.Mode().IsRegular():
		return decode(file, info.Size(), s, array.NewBudget())
	}
	data, err := io.ReadAll(io.LimitReader(file, table.MaxBytes+1))
	if err != nil {
		return contents{}, withoutPath(err)
	}
	if len(data) > table.MaxBytes {
		return contents{}, fmt.Errorf("the stream is longer than the limit of %s", array.Size(table.MaxBytes))
	}
	return decode(bytes.NewReader(data), int64(len(data)), s, array.NewBudget())
}

// withoutPath drops the operation and the path, which the caller says once.
func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}

// foreign lists what users may take for a format that is read, by its first bytes.
var foreign = map[string]error{
	"\x89HDF":          matlab.ErrHDF5,
	"\x80\x02":         errPickle,
	"\x80\x03":         errPickle,
	"\x80\x04":         errPickle,
	"\x80\x05":         errPickle,
	"\x1f\x8b":         errors.New("the file is compressed with gzip: unpack it first"),
	"\xd0\xcf\x11\xe0": errors.New("the file is a spreadsheet workbook: save the sheet as CSV"),
}

var errPickle = errors.New("the file holds pickled Python objects, which are never loaded: save plain numbers with np.save")

// decode tells the format from the first bytes, since names are often wrong.
func decode(r io.ReaderAt, size int64, s settings, budget *array.Budget) (c contents, err error) {
	start := make([]byte, min(size, matlab.HeaderSize))
	if _, err := r.ReadAt(start, 0); err != nil && size > 0 {
		return c, withoutPath(err)
	}
	switch {
	case numpy.IsNPY(start):
		c.variables, err = numpy.ReadNPY(io.NewSectionReader(r, 0, size), size, budget)
	case numpy.IsNPZ(start):
		c.variables, err = numpy.ReadNPZ(r, size, s.wants, budget)
	case matlab.Is(start):
		c.variables, err = matlab.Read(r, size, s.wants, budget)
	default:
		for magic, refusal := range foreign {
			if bytes.HasPrefix(start, []byte(magic)) {
				return c, refusal
			}
		}
		c.text, err = readText(r, size, s)
	}
	return c, err
}

func readText(r io.ReaderAt, size int64, s settings) ([]byte, error) {
	switch {
	case s.variable != "":
		return nil, fmt.Errorf("the variable %q was asked for, but only .npz and .mat files have variables", s.variable)
	case size > table.MaxBytes:
		return nil, fmt.Errorf("the file is %s long, over the limit of %s for a text table", array.Size(float64(size)), array.Size(table.MaxBytes))
	}
	if err := memory.Check("the table", 2*float64(size)); err != nil { // the bytes, and the text
		return nil, err
	}
	text := make([]byte, size)
	if _, err := r.ReadAt(text, 0); err != nil && size > 0 {
		return nil, withoutPath(err)
	}
	return text, nil
}

// wants reports whether a member of a file may hold the variable that was asked for.
func (s settings) wants(member string) bool {
	return s.variable == "" || matches(s.variable, member) || strings.HasPrefix(s.variable, member+".")
}

func matches(pattern, name string) bool {
	matched, _ := path.Match(pattern, name)
	return matched || pattern == name
}

func parseTable(text []byte, options table.Options) ([]table.View, error) {
	views, err := table.Parse(text, options)
	if errors.Is(err, table.ErrBinary) {
		err = fmt.Errorf("%w (from MATLAB, save with -v7)", err)
	}
	return views, err
}
