// Package notebook reads and writes Jupyter notebooks of format 4. It keeps every
// field that it does not know.
package notebook

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// An Object is a JSON object.
type Object = map[string]any

// A Notebook is a list of cells and the fields around it.
type Notebook struct {
	Cells  []Cell
	fields Object
}

// A Cell is one cell's fields.
type Cell Object

// Open reads a notebook, or a Go file as a notebook.
func Open(path string) (*Notebook, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	switch strings.ToLower(filepath.Ext(path)) {
	case ".go":
		return fromScript(string(data)), nil
	case ".ipynb":
		n, err := Parse(data)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		return n, nil
	}
	return nil, fmt.Errorf("%s: only .ipynb and .go files can be run", path)
}

// Parse decodes a notebook.
func Parse(data []byte) (*Notebook, error) {
	n := &Notebook{}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber() // so that numbers in metadata keep their digits
	if err := decoder.Decode(&n.fields); err != nil {
		return nil, fmt.Errorf("it is not a notebook, since it is not a JSON object: %w", err)
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return nil, errors.New("it is not a notebook: there is text after its end")
	}
	cells, ok := n.fields["cells"].([]any)
	if !ok || n.fields["nbformat"] != json.Number("4") {
		return nil, errors.New("it is not a notebook of format 4")
	}
	for i, item := range cells {
		fields, _ := item.(Object)
		_, hasType := fields["cell_type"].(string)
		if _, hasSource := joined(fields["source"]); !hasType || !hasSource {
			return nil, fmt.Errorf("cell %d has no type or no source", i+1)
		}
		n.Cells = append(n.Cells, fields)
	}
	return n, nil
}

// joined reads text that is stored whole or as a list of lines.
func joined(value any) (string, bool) {
	lines, isList := value.([]any)
	if !isList {
		lines = []any{value}
	}
	var text strings.Builder
	for _, line := range lines {
		piece, ok := line.(string)
		if !ok {
			return "", false
		}
		text.WriteString(piece)
	}
	return text.String(), true
}

// Lines splits text as Jupyter stores it, which keeps diffs small.
func Lines(text string) []any {
	lines := []any{}
	for line := range strings.Lines(text) {
		lines = append(lines, line)
	}
	return lines
}

// child is the object under a key, which is added if it is missing.
func child(parent Object, key string) Object {
	object, ok := parent[key].(Object)
	if !ok {
		object = Object{}
		parent[key] = object
	}
	return object
}

// Metadata is the object under a key of the notebook's metadata, for the caller to add to.
func (n *Notebook) Metadata(key string) Object { return child(child(n.fields, "metadata"), key) }

// Language is the language that the notebook declares, in lower case, or "".
func (n *Notebook) Language() string {
	metadata := child(n.fields, "metadata")
	kernel, _ := metadata["kernelspec"].(Object)
	info, _ := metadata["language_info"].(Object)
	language, ok := kernel["language"].(string)
	if !ok && kernel["name"] != "petz" {
		language, _ = info["name"].(string)
	}
	return strings.ToLower(language)
}

// Write encodes the notebook as Jupyter does, and adds what a valid one needs.
func (n *Notebook) Write(w io.Writer) error {
	if kernel := n.Metadata("kernelspec"); len(kernel) == 0 {
		kernel["name"], kernel["display_name"], kernel["language"] = "petz", "Go (petz)", "go"
	} else if kernel["display_name"] == nil {
		kernel["display_name"] = kernel["name"]
	}
	if info := n.Metadata("language_info"); len(info) == 0 {
		info["name"], info["file_extension"], info["mimetype"] = "go", ".go", "text/x-go"
	}
	minor, err := strconv.Atoi(fmt.Sprint(n.fields["nbformat_minor"]))
	if err != nil || minor < 5 && slices.ContainsFunc(n.Cells, func(c Cell) bool { return c["id"] != nil }) {
		minor, n.fields["nbformat_minor"] = 5, 5
	}
	if minor >= 5 { // earlier versions forbid ids
		n.identifyCells()
	}
	for _, c := range n.Cells {
		child(c, "metadata")
	}
	n.fields["cells"] = append([]Cell{}, n.Cells...)
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	return encoder.Encode(n.fields)
}

// identifyCells gives a new id to each cell that has none of its own.
func (n *Notebook) identifyCells() {
	taken := map[string]bool{"": true}
	var nameless []Cell
	for _, c := range n.Cells {
		id, _ := c["id"].(string)
		if taken[id] {
			nameless = append(nameless, c)
		}
		taken[id] = true
	}
	for next := 1; len(nameless) > 0; next++ {
		if id := "cell-" + strconv.Itoa(next); !taken[id] {
			nameless[0]["id"], nameless = id, nameless[1:]
		}
	}
}

// NewCell returns a cell of the type "code" or "markdown".
func NewCell(cellType, source string, tags ...string) Cell {
	c := Cell{"cell_type": cellType, "source": Lines(source), "metadata": Object{}}
	for _, tag := range tags {
		existing, _ := child(c, "metadata")["tags"].([]any)
		child(c, "metadata")["tags"] = append(existing, tag)
	}
	c.SetOutputs(0, nil)
	return c
}

// IsCode reports whether the cell is one to run.
func (c Cell) IsCode() bool { return c["cell_type"] == "code" }

// Source is the cell's text.
func (c Cell) Source() string {
	source, _ := joined(c["source"])
	return source
}

// HasTag reports whether the cell's metadata lists the tag.
func (c Cell) HasTag(tag string) bool {
	tags, _ := child(c, "metadata")["tags"].([]any)
	return slices.Contains(tags, any(tag))
}

// SetOutputs records a code cell's run. A count of 0 marks it as not run.
func (c Cell) SetOutputs(count int, outputs []Object) {
	if !c.IsCode() {
		return
	}
	c["execution_count"], c["outputs"] = count, append([]Object{}, outputs...)
	if count == 0 {
		c["execution_count"] = nil
	}
}
