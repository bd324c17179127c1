// Package kernelspec writes and removes the folder by which Jupyter finds the kernel.
package kernelspec

import (
	"bytes"
	"embed"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
)

// DisplayName is the kernel's name in Jupyter's launcher.
const DisplayName = "Go (petz)"

const name = "petz"

// The two PNG files are logo-svg.svg at their size, for clients that take no SVG.
//
//go:embed icons
var icons embed.FS

// Install fills folder, an absolute path, with the kernel's description, its icons
// and a copy of program. The copy is what Jupyter starts: program itself may lie in an
// unpacked archive or among the temporary files of "go run".
func Install(folder, program string) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	binary, err := copyProgram(folder, program)
	if err != nil {
		return err
	}
	logos, _ := icons.ReadDir("icons") // embedded files cannot fail
	for _, logo := range logos {
		picture, _ := icons.ReadFile("icons/" + logo.Name())
		if err := replace(filepath.Join(folder, logo.Name()), bytes.NewReader(picture), 0o644); err != nil {
			return err
		}
	}
	spec, err := json.MarshalIndent(map[string]any{
		"argv":                    []string{binary, "kernel", "{connection_file}"},
		"display_name":            DisplayName,
		"language":                "go",
		"interrupt_mode":          "message", // Windows has no signals
		"kernel_protocol_version": "5.5",
		"metadata":                map[string]any{"debugger": false},
	}, "", "  ")
	if err != nil {
		return err
	}
	// Last, so that Jupyter never lists a kernel that cannot start.
	return replace(filepath.Join(folder, "kernel.json"), bytes.NewReader(append(spec, '\n')), 0o644)
}

func copyProgram(folder, program string) (binary string, err error) {
	binary = filepath.Join(folder, name)
	if runtime.GOOS == "windows" {
		binary += ".exe"
	}
	source, err := os.Open(program)
	if err != nil {
		return "", err
	}
	defer source.Close()
	return binary, replace(binary, source, 0o755)
}

// replace writes a file beside path and renames it, which leaves a running kernel its old program.
func replace(path string, content io.Reader, mode fs.FileMode) error {
	fresh, err := os.CreateTemp(filepath.Dir(path), ".new-*")
	if err != nil {
		return err
	}
	defer os.Remove(fresh.Name())
	_, err = io.Copy(fresh, content)
	if err := errors.Join(err, fresh.Close(), os.Chmod(fresh.Name(), mode)); err != nil {
		return err
	}
	err = os.Rename(fresh.Name(), path)
	if err != nil && runtime.GOOS == "windows" && os.Rename(path, path+".old") == nil {
		// Windows lets a running program be moved, but not replaced.
		err = os.Rename(fresh.Name(), path)
	}
	return err
}

// Remove deletes an installed kernel, and tells whether there was one.
func Remove(folder string) (found bool, err error) {
	if _, err := os.Lstat(folder); errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	return true, os.RemoveAll(folder)
}
