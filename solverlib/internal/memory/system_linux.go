package memory

import (
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"
)

func systemTotal() float64 { return linuxTotal(os.DirFS("/")) }
func systemFree() float64  { return meminfo(os.DirFS("/"), "MemAvailable:") }

// linuxTotal is the installed memory, or the tightest limit of the control groups
// above this process, which is how containers and cluster jobs are bounded.
func linuxTotal(root fs.FS) float64 {
	total := meminfo(root, "MemTotal:")
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) != 3 || fields[1] != "" && fields[1] != "memory" {
			continue
		}
		file := "memory.max"
		if fields[1] == "memory" {
			file = "memory.limit_in_bytes" // version 1
		}
		for group := path.Clean("/" + fields[2]); ; group = path.Dir(group) {
			text, _ := fs.ReadFile(root, path.Join("sys/fs/cgroup", fields[1], group, file))
			if limit, err := strconv.ParseFloat(strings.TrimSpace(string(text)), 64); err == nil && limit > 0 {
				total = min(total, limit)
			}
			if group == "/" {
				break
			}
		}
	}
	return total
}

func meminfo(root fs.FS, key string) float64 {
	text, _ := fs.ReadFile(root, "proc/meminfo")
	for line := range strings.Lines(string(text)) {
		if fields := strings.Fields(line); len(fields) >= 2 && fields[0] == key {
			kib, _ := strconv.ParseFloat(fields[1], 64)
			return kib * 1024
		}
	}
	return 0
}
