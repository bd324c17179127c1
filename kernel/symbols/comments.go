package symbols

import (
	"compress/gzip"
	"encoding/json"
	"sync"
)

var docs sync.Map // import path -> map[string]string

// Doc gives a doc comment from the package at path, or "" if there is none. The
// name is "Name", "Type.Method" or "Type.Field", or "" for the package itself.
func Doc(path, name string) string {
	comments, ok := docs.Load(path)
	if !ok {
		comments = readDocs(path)
		docs.Store(path, comments)
	}
	return comments.(map[string]string)[name]
}

func readDocs(path string) (comments map[string]string) {
	l, _ := find(path)
	file, err := data.Open("data/" + l.file + ".docs")
	if err != nil {
		return nil
	}
	text, err := gzip.NewReader(file)
	if err != nil || json.NewDecoder(text).Decode(&comments) != nil {
		return nil
	}
	return comments
}
