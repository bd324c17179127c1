package numpy

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"petz/solverlib/channelfile/internal/array"
)

// IsNPZ reports whether a file that starts with these bytes is a zip archive.
func IsNPZ(start []byte) bool {
	return bytes.HasPrefix(start, []byte("PK\x03\x04")) || bytes.HasPrefix(start, []byte("PK\x05\x06"))
}

// ReadNPZ decodes the members of an .npz file that are wanted, and lists the others.
func ReadNPZ(r io.ReaderAt, size int64, wanted func(name string) bool, budget *array.Budget) ([]array.Variable, error) {
	archive, err := zip.NewReader(r, size)
	if err != nil {
		return nil, fmt.Errorf("the archive is truncated or damaged: %w", err)
	}
	var variables []array.Variable
	seen := map[string]bool{}
	for _, member := range archive.File {
		name, isArray := strings.CutSuffix(member.Name, ".npy")
		switch {
		case name == "xl/workbook.xml" || name == "content.xml":
			return nil, errors.New("the file is a spreadsheet workbook: save the sheet as CSV")
		case !isArray || strings.HasPrefix(name, "__MACOSX/"):
			continue
		case seen[name]:
			return nil, fmt.Errorf("the archive holds two arrays named %q", name)
		}
		seen[name] = true
		v := array.Variable{Other: array.NotRead}
		if wanted(name) {
			if v, err = readMember(member, size, budget); err != nil {
				return nil, fmt.Errorf("array %q: %w", name, err)
			}
		}
		v.Name = name
		variables = append(variables, v)
	}
	if len(variables) == 0 {
		return nil, errors.New("the archive holds no NumPy arrays")
	}
	return variables, nil
}

func readMember(member *zip.File, archiveSize int64, budget *array.Budget) (array.Variable, error) {
	promised, possible := float64(member.UncompressedSize64), float64(min(member.CompressedSize64, uint64(archiveSize)))
	if member.Method != zip.Store {
		possible *= array.MaxInflation
	}
	if promised > possible {
		return array.Variable{}, fmt.Errorf("the archive is truncated or damaged: it promises %s, more than it can hold", array.Size(promised))
	}
	content, err := member.Open()
	if err != nil {
		return array.Variable{}, fmt.Errorf("the archive is damaged: %w", err)
	}
	defer content.Close()
	rest := &io.LimitedReader{R: content, N: int64(member.UncompressedSize64)}
	v, err := readArray(rest, budget)
	if err != nil || v.Array == nil {
		return v, err
	}
	if rest.N > 0 {
		return v, errors.New("the archive is damaged: the array is longer than its header says")
	}
	// The checksum is compared only when the end is read.
	if _, err := io.Copy(io.Discard, content); err != nil {
		return v, fmt.Errorf("the archive is damaged: %w", err)
	}
	return v, nil
}
