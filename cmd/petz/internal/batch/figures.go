package batch

import (
	"fmt"
	"io"
	"path/filepath"
	"sync/atomic"

	"petz/solverlib/channelfile"
)

// NumberedFigures returns a Job's SaveFigure that writes STEM-1.png, STEM-2.png and
// so on to a folder.
func NumberedFigures(folder, stem string) func(extension string, image []byte) error {
	var saved atomic.Int64
	return func(extension string, image []byte) error {
		name := fmt.Sprintf("%s-%d%s", stem, saved.Add(1), extension)
		return channelfile.WriteAtomic(filepath.Join(folder, name), func(w io.Writer) error {
			_, err := w.Write(image)
			return err
		})
	}
}
