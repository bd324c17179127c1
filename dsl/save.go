package dsl

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"petz/solverlib/channelfile"
)

// extension gives the format that a file's name asks for, which must be a known one.
func extension(path, what string, known ...string) string {
	format := strings.ToLower(filepath.Ext(path))
	if !slices.Contains(known, format) {
		fail("cannot save %s as %q: the name must end in %s", what, path, strings.Join(known, " or "))
	}
	return format
}

// write replaces the file whole, or leaves it as it was.
func write(path string, data []byte) {
	check(channelfile.WriteAtomic(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}))
}
