package kernelspec

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// UserFolder is the kernel's place among the current user's Jupyter data.
func UserFolder() (string, error) {
	data, err := dataDirectory(runtime.GOOS, os.LookupEnv)
	if err != nil {
		return "", err
	}
	return filepath.Abs(filepath.Join(data, "kernels", name))
}

// PrefixFolder is the kernel's place under an installation prefix such as /usr/local.
func PrefixFolder(prefix string) (string, error) {
	// A shell leaves the tilde of --prefix=~/x as it is.
	if rest, ok := strings.CutPrefix(prefix+"/", "~/"); ok {
		home, err := os.UserHomeDir()
		if err != nil {
			return "", err
		}
		prefix = filepath.Join(home, rest)
	}
	return filepath.Abs(filepath.Join(prefix, "share", "jupyter", "kernels", name))
}

// EnvironmentFolder is the kernel's place in the active Python environment.
func EnvironmentFolder() (string, error) {
	if prefix := cmp.Or(os.Getenv("VIRTUAL_ENV"), os.Getenv("CONDA_PREFIX")); prefix != "" {
		return PrefixFolder(prefix)
	}
	for _, python := range []string{"python3", "python"} {
		prefix, err := exec.Command(python, "-c", "import os, sys; sys.stdout.buffer.write(os.fsencode(sys.prefix))").Output()
		if err == nil && len(prefix) > 0 {
			return PrefixFolder(string(prefix))
		}
	}
	return "", errors.New("--sys-prefix found no Python: activate its environment, or name that with --prefix")
}

// dataDirectory gives what "jupyter --data-dir" would print.
func dataDirectory(system string, lookup func(string) (string, bool)) (string, error) {
	env := func(name string) string {
		value, _ := lookup(name)
		return value
	}
	under := func(variable string, path ...string) (string, error) {
		if env(variable) == "" {
			return "", fmt.Errorf("%s is not set: set it or JUPYTER_DATA_DIR, or use --prefix", variable)
		}
		return filepath.Join(env(variable), filepath.Join(path...)), nil
	}
	choice, platformDirs := lookup("JUPYTER_PLATFORM_DIRS")
	platformDirs = platformDirs && !slices.Contains([]string{"no", "n", "false", "off", "0", "0.0"}, strings.ToLower(choice))
	switch {
	case env("JUPYTER_DATA_DIR") != "":
		return under("JUPYTER_DATA_DIR")
	case system == "darwin" && platformDirs:
		return under("HOME", "Library", "Application Support", "Jupyter")
	case system == "darwin":
		return under("HOME", "Library", "Jupyter")
	case system == "windows" && platformDirs:
		return under("LOCALAPPDATA", "Jupyter")
	case system == "windows" && env("APPDATA") != "":
		return under("APPDATA", "jupyter")
	case system == "windows" && env("JUPYTER_CONFIG_DIR") != "":
		return under("JUPYTER_CONFIG_DIR", "data")
	case system == "windows":
		return under("USERPROFILE", ".jupyter", "data")
	case env("XDG_DATA_HOME") != "":
		return under("XDG_DATA_HOME", "jupyter")
	}
	return under("HOME", ".local", "share", "jupyter")
}
