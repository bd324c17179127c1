package main

import (
	"go/build"
	"go/parser"
	"go/token"
	"path/filepath"
	"strings"
)

// eligible picks the files that Go's own test driver would simply run on this
// platform, less those that import unsafe, cgo, or runtime or a part of it.
func eligible(file string) bool {
	if filepath.Ext(file) != ".go" || strings.HasSuffix(filepath.Dir(file), ".dir") {
		return false
	}
	parsed, err := parser.ParseFile(token.NewFileSet(), file, nil, parser.ImportsOnly|parser.ParseComments)
	if err != nil || len(parsed.Comments) == 0 || parsed.Comments[0].List[0].Text != "// run" {
		return false
	}
	for _, spec := range parsed.Imports {
		if root, _, _ := strings.Cut(strings.Trim(spec.Path.Value, "\"`"), "/"); root == "unsafe" || root == "runtime" || root == "C" {
			return false
		}
	}
	matches, err := build.Default.MatchFile(filepath.Split(file))
	return matches && err == nil
}
