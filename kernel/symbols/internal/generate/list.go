package main

import "strings"

// standard and thirdParty are the packages that cells may import, besides own.
var standard = strings.Fields(`
	archive/zip bufio bytes cmp compress/gzip compress/zlib container/heap container/list container/ring
	context crypto/md5 crypto/sha1 crypto/sha256 encoding encoding/base64 encoding/binary encoding/csv
	encoding/gob encoding/hex encoding/json encoding/xml errors fmt hash hash/crc32 hash/fnv html
	image image/color image/color/palette image/draw image/gif image/jpeg image/png io io/fs io/ioutil
	iter log maps math math/big math/bits math/cmplx math/rand math/rand/v2 os path path/filepath
	reflect regexp runtime slices sort strconv strings sync sync/atomic text/scanner text/tabwriter
	text/template time unicode unicode/utf16 unicode/utf8
`)

var thirdParty = append(
	under("gonum.org/v1/gonum", `blas blas/blas64 blas/cblas128 cmplxs diff/fd dsp/fourier floats floats/scalar
		integrate integrate/quad interp mat mathext optimize optimize/convex/lp spatial/r3
		stat stat/combin stat/distmv stat/distuv stat/sampleuv`),
	under("gonum.org/v1/plot", `. font palette palette/moreland plotter plotutil text
		vg vg/draw vg/vgimg vg/vgpdf vg/vgsvg`)...,
)

var own = []string{"petz/dsl/...", "petz/solverlib/..."}

// hidden picks the packages that own matches but that are not for users.
func hidden(path string) bool {
	return path == "petz/dsl/host" || strings.Contains(path, "/internal/")
}

// only lists what is offered of packages that cells do not get whole.
var only = map[string][]string{
	"runtime": strings.Fields("Error GC GOARCH GOOS Gosched KeepAlive NumCPU NumGoroutine Version"),
}

// platform marks the packages whose constants depend on the operating system.
var platform = map[string]bool{"os": true, "path/filepath": true, "runtime": true}

func under(module, folders string) []string {
	paths := strings.Fields(folders)
	for i, folder := range paths {
		paths[i] = strings.TrimSuffix(module+"/"+folder, "/.")
	}
	return paths
}
