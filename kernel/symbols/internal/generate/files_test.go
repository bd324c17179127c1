package main

import (
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestVerifyFindsWhatIsStale(t *testing.T) {
	written := map[string][]byte{versionFile: []byte("old"), "zz_math.go": {1}, "zz_petz-dsl.go": {1}, "data/petz-dsl.docs": {1}}
	for _, c := range []struct {
		changed map[string][]byte // nil removes a file
		want    string
	}{
		{nil, ""},
		{map[string][]byte{"zz_math.go": {2}}, "zz_math.go"},
		{map[string][]byte{"zz_math.go": nil}, "zz_math.go"},
		{map[string][]byte{"data/new.types": {1}}, "data/new.types"},
		{map[string][]byte{versionFile: []byte("new"), "zz_math.go": {2}}, ""},
		{map[string][]byte{versionFile: []byte("new"), "data/petz-dsl.docs": {2}}, "petz-dsl.docs"},
	} {
		folder := t.TempDir()
		if err := os.Mkdir(filepath.Join(folder, "data"), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := write(folder, written); err != nil {
			t.Fatal(err)
		}
		wanted := maps.Clone(written)
		maps.Copy(wanted, c.changed)
		maps.DeleteFunc(wanted, func(_ string, content []byte) bool { return content == nil })
		if err := verify(folder, wanted); (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v: got %v, want %q", c.changed, err, c.want)
		}
		if err := write(folder, wanted); err != nil || len(stale(folder, wanted)) > 0 {
			t.Errorf("%v: after writing, got %v and %v", c.changed, err, stale(folder, wanted))
		}
	}
}
