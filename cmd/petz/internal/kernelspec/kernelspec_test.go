package kernelspec

import (
	"encoding/json"
	"fmt"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestDataDirectory(t *testing.T) {
	for _, test := range []struct{ system, environment, want string }{
		{"linux", "HOME=/h", "/h/.local/share/jupyter"},
		{"linux", "HOME=/h XDG_DATA_HOME=", "/h/.local/share/jupyter"},
		{"linux", "HOME=/h XDG_DATA_HOME=/x", "/x/jupyter"},
		{"linux", "XDG_DATA_HOME=/x JUPYTER_DATA_DIR=/j", "/j"},
		{"linux", "", ""},
		{"darwin", "HOME=/h XDG_DATA_HOME=/x", "/h/Library/Jupyter"},
		{"darwin", "HOME=/h JUPYTER_PLATFORM_DIRS=1", "/h/Library/Application Support/Jupyter"},
		{"darwin", "HOME=/h JUPYTER_PLATFORM_DIRS=Off", "/h/Library/Jupyter"},
		{"windows", "APPDATA=/a USERPROFILE=/u", "/a/jupyter"},
		{"windows", "APPDATA=/a LOCALAPPDATA=/l JUPYTER_PLATFORM_DIRS=1", "/l/Jupyter"},
		{"windows", "USERPROFILE=/u", "/u/.jupyter/data"},
	} {
		got, err := dataDirectory(test.system, func(name string) (string, bool) {
			for setting := range strings.FieldsSeq(test.environment) {
				if value, ok := strings.CutPrefix(setting, name+"="); ok {
					return value, true
				}
			}
			return "", false
		})
		if filepath.ToSlash(got) != test.want || (err != nil) != (test.want == "") {
			t.Errorf("%s with %q: got %q, %v, want %q", test.system, test.environment, got, err, test.want)
		}
	}
}

func TestInstallAgainAndRemove(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	folder, err := PrefixFolder(filepath.Join(t.TempDir(), `a "prefix" é`))
	must(err)
	program := filepath.Join(t.TempDir(), "program")
	for _, release := range []string{"old", "new"} {
		must(os.WriteFile(program, []byte(release), 0o600))
		must(Install(folder, program))
	}
	must(os.Remove(program))

	var spec struct{ Argv []string }
	text, err := os.ReadFile(filepath.Join(folder, "kernel.json"))
	must(err)
	must(json.Unmarshal(text, &spec))
	must(Install(folder, spec.Argv[0])) // the copy installs itself
	if text, err = os.ReadFile(spec.Argv[0]); string(text) != "new" || !filepath.IsAbs(spec.Argv[0]) {
		t.Errorf("Jupyter would start %s, which holds %q (%v)", spec.Argv[0], text, err)
	}
	for _, size := range []int{32, 64} {
		logo, err := os.Open(filepath.Join(folder, fmt.Sprintf("logo-%dx%[1]d.png", size)))
		must(err)
		if picture, err := png.DecodeConfig(logo); err != nil || picture.Width != size {
			t.Errorf("the icon of size %d is %d wide (%v)", size, picture.Width, err)
		}
		logo.Close()
	}
	if files, _ := os.ReadDir(folder); len(files) != 5 {
		t.Errorf("the folder holds %v, want the description, the program and three icons", files)
	}
	for _, want := range []bool{true, false} {
		if found, err := Remove(folder); found != want || err != nil {
			t.Errorf("Remove gave %v, %v, want %v", found, err, want)
		}
	}
}
