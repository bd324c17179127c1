package memory

import (
	"testing"
	"testing/fstest"
)

func TestControlGroupsBoundTheTotal(t *testing.T) {
	for _, c := range []struct {
		groups, file, limit string
		want                float64
	}{
		{"0::/job/step\n", "sys/fs/cgroup/job/memory.max", "4096\n", 4096},
		{"0::/job/step\n", "sys/fs/cgroup/job/memory.max", "max\n", 8192},
		{"0::/\n", "sys/fs/cgroup/memory.max", "99999\n", 8192},
		{"3:cpu:/a\n2:memory:/b\n", "sys/fs/cgroup/memory/b/memory.limit_in_bytes", "2048\n", 2048},
	} {
		root := fstest.MapFS{
			"proc/meminfo":     {Data: []byte("MemTotal:  8 kB\nMemAvailable: 1 kB\n")},
			"proc/self/cgroup": {Data: []byte(c.groups)},
			c.file:             {Data: []byte(c.limit)},
		}
		if got := linuxTotal(root); got != c.want {
			t.Errorf("%s = %q: got %g, want %g", c.file, c.limit, got, c.want)
		}
	}
}
