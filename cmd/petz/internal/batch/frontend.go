package batch

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strings"
	"sync"

	"petz/cmd/petz/internal/notebook"
	"petz/kernel/cell"
)

// maxText bounds the printed text that the notebook keeps of one cell.
const maxText = 32 << 20

// figureTypes are the images that can be saved, the preferred first.
var figureTypes = [][2]string{{"image/png", ".png"}, {"image/svg+xml", ".svg"}, {"image/jpeg", ".jpg"}, {"application/pdf", ".pdf"}}

// A frontend shows one cell's outputs on the console, and keeps them for the notebook.
type frontend struct {
	job   *Job
	cell  notebook.Cell
	count int

	mu      sync.Mutex
	outputs []notebook.Object
	stream  string // the name of the stream in text
	text    strings.Builder
	printed int
	unsaved error // why a figure could not be saved
}

type stream struct {
	*frontend
	name string
	to   io.Writer
}

func (f *frontend) Stdout() io.Writer    { return stream{f, "stdout", f.job.Console.Stdout()} }
func (f *frontend) Stderr() io.Writer    { return stream{f, "stderr", f.job.Console.Stderr()} }
func (f *frontend) Progress(line string) { f.job.Console.Progress(line) }

func (s stream) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if room := maxText - s.printed; room >= 0 && len(p) > 0 {
		s.keep(s.name, p[:min(len(p), room)])
		if s.printed += len(p); len(p) > room {
			s.keep("stderr", fmt.Appendf(nil, "\n[the output past %d MiB is left out]\n", maxText>>20))
		}
	}
	return s.to.Write(p)
}

// keep joins consecutive writes to one stream into one output.
func (f *frontend) keep(name string, p []byte) {
	if name != f.stream {
		f.flush()
	}
	f.stream = name
	f.text.Write(p)
}

func (f *frontend) flush() {
	if f.text.Len() > 0 {
		f.outputs = append(f.outputs, notebook.Object{"output_type": "stream", "name": f.stream, "text": notebook.Lines(f.text.String())})
		f.text.Reset()
	}
}

func (f *frontend) Display(b cell.Bundle) { f.show("display_data", b) }

func (f *frontend) show(outputType string, b cell.Bundle) {
	f.mu.Lock()
	defer f.mu.Unlock()
	data := notebook.Object{}
	for mime, value := range b.Data {
		data[mime] = value
		if text, ok := value.(string); ok && strings.HasPrefix(mime, "text/") {
			data[mime] = notebook.Lines(text)
		}
	}
	output := notebook.Object{"output_type": outputType, "data": data, "metadata": notebook.Object{}}
	if b.Metadata != nil {
		output["metadata"] = b.Metadata
	}
	if outputType == "execute_result" {
		output["execution_count"] = f.count
	}
	f.flush()
	f.outputs = append(f.outputs, output)
	_, _ = fmt.Fprintln(f.job.Console.Stdout(), strings.TrimSuffix(fmt.Sprint(b.Data["text/plain"]), "\n"))
	if err := f.saveFigure(b); err != nil {
		f.unsaved = err
	}
}

func (f *frontend) saveFigure(b cell.Bundle) error {
	if f.job.SaveFigure == nil {
		return nil
	}
	for _, figure := range figureTypes {
		switch image := b.Data[figure[0]].(type) {
		case []byte:
			return f.job.SaveFigure(figure[1], image)
		case string:
			return f.job.SaveFigure(figure[1], []byte(image))
		}
	}
	return nil
}

func (f *frontend) figureError() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.unsaved
}

func (f *frontend) fail(failure *cell.Error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	traceback := failure.Traceback
	if len(traceback) == 0 {
		traceback = []string{failure.Error()}
	}
	f.flush()
	f.outputs = append(f.outputs, notebook.Object{"output_type": "error", "ename": failure.Name, "evalue": failure.Value, "traceback": traceback})
	f.job.Console.Traceback(traceback)
}

// close copies the outputs to the cell. It waits for the end of the run, because a
// cell's goroutines can print after the cell has ended.
func (f *frontend) close() {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.flush()
	f.cell.SetOutputs(f.count, f.outputs)
}

func (f *frontend) ReadLine(ctx context.Context, prompt string) (string, error) {
	_, _ = io.WriteString(f.Stdout(), prompt)
	return f.job.input.read(ctx)
}

// A lineReader reads standard input so that waiting for it can be interrupted.
type lineReader struct {
	source io.Reader
	start  sync.Once
	lines  chan string
}

func (r *lineReader) read(ctx context.Context) (string, error) {
	if r.source == nil {
		return "", cell.ErrNoInput
	}
	r.start.Do(func() {
		r.lines = make(chan string)
		go r.forward()
	})
	select {
	case line, ok := <-r.lines:
		if !ok {
			return "", io.EOF
		}
		return line, nil
	case <-ctx.Done():
		return "", ctx.Err()
	}
}

func (r *lineReader) forward() {
	defer close(r.lines)
	for buffered := bufio.NewReader(r.source); ; {
		line, err := buffered.ReadString('\n')
		if line != "" {
			r.lines <- strings.TrimRight(line, "\r\n")
		}
		if err != nil {
			return
		}
	}
}
