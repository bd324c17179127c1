package channelfile

import (
	"archive/zip"
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"math"
	"math/cmplx"
	"runtime"
	"slices"
	"strings"
	"testing"

	"petz/solverlib"
)

// These tests build files byte by byte, for the forms and the damage that NumPy and
// SciPy do not write. The files that they do write are tested end to end.

func pack(order binary.ByteOrder, values ...any) string {
	var data bytes.Buffer
	for _, value := range values {
		if text, ok := value.(string); ok {
			value = []byte(text)
		}
		if err := binary.Write(&data, order, value); err != nil {
			panic(err)
		}
	}
	return data.String()
}

func npyWithHeader(dictionary string, data any) string {
	return pack(binary.LittleEndian, "\x93NUMPY\x01\x00", uint16(len(dictionary)+1), dictionary+"\n", data)
}

func npyFile(dtype, shape string, data any) string {
	return npyWithHeader(fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }", dtype, shape), data)
}

func npzFile(method uint16, namesAndFiles ...string) string {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for pair := range slices.Chunk(namesAndFiles, 2) {
		w, _ := archive.CreateHeader(&zip.FileHeader{Name: pair[0] + ".npy", Method: method})
		_, _ = w.Write([]byte(pair[1]))
	}
	_ = archive.Close()
	return data.String()
}

type mat struct{ binary.ByteOrder }

var little, big = mat{binary.LittleEndian}, mat{binary.BigEndian}

func (m mat) file(variables ...string) string {
	return pack(m, fmt.Sprintf("%-124s", "MATLAB 5.0 MAT-file"), uint16(0x100), uint16('M'<<8|'I')) + strings.Join(variables, "")
}

func (m mat) element(kind uint32, data any) string {
	body := pack(m, data)
	if size := uint32(len(body)); size > 0 && size <= 4 {
		return pack(m, size<<16|kind, body, make([]byte, 4-size))
	}
	return pack(m, kind, uint32(len(body)), body, make([]byte, -len(body)&7))
}

func (m mat) matrix(name string, flags uint32, shape []int32, contents ...string) string {
	return m.element(14, m.element(6, []uint32{flags, 0})+m.element(5, shape)+m.element(1, name)+strings.Join(contents, ""))
}

func (m mat) compressed(element string) string {
	var data bytes.Buffer
	w := zlib.NewWriter(&data)
	_, _ = w.Write([]byte(element))
	_ = w.Close()
	return pack(m, uint32(15), uint32(data.Len()), data.String())
}

func (m mat) doubles(name string, rows, columns int32, entries ...float64) string {
	return m.matrix(name, 6, []int32{rows, columns}, m.element(9, entries))
}

var (
	tilted   = []complex128{0.75, 0.25i, -0.25i, 0.25}
	plus     = []complex128{0.5, 0.5, 0.5, 0.5}
	zero     = []complex128{1, 0, 0, 0}
	one      = []complex128{0, 0, 0, 1}
	tiltedPy = npyFile("<c16", "2, 2", tilted)
	plusPy   = npyFile("<c16", "2, 2", plus)
	squarePy = npyFile("<f8", "2, 2", []float64{0.9, 0.1, 0.2, 0.8})
	squareMx = []complex128{0.9, 0, 0, 0.1, 0.2, 0, 0, 0.8}
	squareW  = little.doubles("W", 2, 2, 0.9, 0.2, 0.1, 0.8)
	root     = math.Sqrt(0.5)
)

var binaries = []struct {
	name, file string
	options    []Option
	want       []complex128 // the density matrices, one after another
	note       string
}{
	{name: "cube, letters first", file: npyFile("<c16", "2, 2, 2", slices.Concat(tilted, plus)), want: slices.Concat(tilted, plus)},
	{name: "cube, letters last", file: npyFile("<c16", "2, 2, 2", []complex128{0.75, 0.5, 0.25i, 0.5, -0.25i, 0.5, 0.25, 0.5}), want: slices.Concat(tilted, plus), note: "d×d×n"},
	{name: "cube, either way", file: npyFile("|b1", "2, 2, 2", []byte{1, 0, 0, 0, 0, 0, 0, 1}), want: slices.Concat(zero, one)},
	{name: "one density matrix", file: tiltedPy, want: tilted, note: "one letter"},
	{name: "a stack of one", file: npyFile("<c16", "1, 2, 2", tilted), want: tilted},
	{name: "real kets", file: npyFile("<f8", "2, 2", []float64{1, 0, root, root}), want: slices.Concat(zero, plus), note: "read as kets"},
	{name: "kets in columns", file: npyFile("<f8", "2, 3", []float64{1, root, 0, 0, root, 1}), want: slices.Concat(zero, plus, one), note: "each column"},
	{name: "kets along the last axis", file: npyFile("<f8", "2, 1, 3", []float64{1, root, 0, 0, root, 1}), want: slices.Concat(zero, plus, one), note: "each column"},
	{name: "unitary", file: npyFile("<f8", "2, 2", []float64{root, root, -root, root}), want: slices.Concat(plus, []complex128{0.5, -0.5, -0.5, 0.5}), note: `"kets-last"`},
	{name: "rounded kets", file: npyFile("<f8", "2, 2", []float64{-1, 0, 0.707, 0.707}), want: slices.Concat(zero, plus), note: "rounded"},
	{name: "rounded states", file: npyFile("<f8", "1, 3, 3", slices.Repeat([]float64{0.3333}, 9)), want: slices.Repeat([]complex128{1. / 3}, 9), note: "rounded to about 1e-04"},
	{name: "a rounded pure state that is valid", file: npyFile("<f8", "2, 2, 2", []float64{1, 0, 0, 0, 0.67, 0.47, 0.47, 0.33}),
		want: slices.Concat(zero, []complex128{0.67, 0.47, 0.47, 0.33}), note: "letter 1 has the eigenvalue 0.0002, which was kept"},
	{name: "short decimals of a mixed state", file: npyFile("<f8", "2, 2, 2", []float64{1, 0, 0, 0, 0.5, 0.499, 0.499, 0.5}),
		want: slices.Concat(zero, []complex128{0.5, 0.499, 0.499, 0.5})},
	{name: "half precision", file: npyFile("<f2", "1, 2", []uint16{0x3400, 0x3a00}), want: []complex128{0.25, 0, 0, 0.75}, note: "one letter"},
	{name: "old header", file: npyWithHeader("{'descr': '<f8', 'fortran_order': True, 'shape': (2L, 2L)}", []float64{0.9, 0.2, 0.1, 0.8}), want: squareMx},
	{name: "saved one after another", file: tiltedPy + plusPy, want: slices.Concat(tilted, plus)},
	{name: "numeric order", file: npzFile(zip.Deflate, "arr_10", plusPy, "arr_9", tiltedPy), want: slices.Concat(tilted, plus)},
	{name: "a gap in the order", file: npzFile(zip.Store, "r3", plusPy, "r1", tiltedPy), want: slices.Concat(tilted, plus), note: `from "r1" to "r3"`},
	{name: "named letters", file: npzFile(zip.Store, "V", plusPy, "H", tiltedPy), want: slices.Concat(plus, tilted), note: "order of the file"},
	{name: "a ket among matrices", file: npzFile(zip.Store, "arr_0", tiltedPy, "arr_1", npyFile("<f8", "2,", []float64{root, root})), want: slices.Concat(tilted, plus)},
	{name: "beside a vector", file: npzFile(zip.Store, "p", npyFile("<f8", "2,", []float64{0.5, 0.5}), "W", squarePy), want: squareMx, note: `from "W", and not from "p" \(2 numbers\)`},
	{name: "beside a state", file: npzFile(zip.Store, "rho", tiltedPy, "W", squarePy), want: squareMx, note: `not from "rho"`},
	{name: "by pattern", file: npzFile(zip.Store, "a0", tiltedPy, "b0", plusPy, "a1", plusPy, "b1", tiltedPy), options: []Option{Variable("b*")}, want: slices.Concat(plus, tilted)},
	{name: "big-endian, complex", file: big.file(big.compressed(big.matrix("rho", 6|1<<11, []int32{2, 2},
		big.element(9, []float64{0.75, 0, 0, 0.25}), big.element(9, []float64{0, -0.25, 0.25, 0})))), want: tilted, note: "one letter"},
	{name: "doubles packed as bytes", file: little.file(little.matrix("W", 6, []int32{2, 2}, little.element(2, []byte{0, 1, 1, 0}))), want: slices.Concat(one, zero)},
	{name: "logical sparse, as MATLAB writes it", file: little.file(little.matrix("W", 5|1<<9, []int32{3, 2},
		little.element(5, []int32{0, 2, 1}), little.element(5, []int32{0, 2, 3}), little.element(9, []byte{1, 1, 1}))), want: slices.Concat(zero, one, zero)},
	{name: "beside an object", file: little.file(little.element(14, little.element(6, []uint32{17, 0})+little.element(1, "title")+little.element(1, "MCOS")),
		squareW, little.doubles("", 1, 1, 0)), want: squareMx, note: `"title" \(a MATLAB object\)`},
}

func TestBinaryFiles(t *testing.T) {
	for _, c := range binaries {
		t.Run(c.name, func(t *testing.T) {
			W, notes, err := Load(t.Context(), fileWith(t, c.file), c.options...)
			if err != nil {
				t.Fatal(err)
			}
			if got := matricesOf(W); !sameEntries(got, c.want) {
				t.Errorf("got %v, want %v", got, c.want)
			}
			checkNotes(t, notes, c.note)
		})
	}
}

func matricesOf(W *solverlib.Channel) (entries []complex128) {
	for j := range W.Letters() {
		entries = append(entries, slices.Concat(W.State(j).Matrix()...)...)
	}
	return entries
}

func sameEntries(a, b []complex128) bool {
	return slices.EqualFunc(a, b, func(x, y complex128) bool { return cmplx.Abs(x-y) <= 1e-14 })
}

func flipped(file string, offset int) string {
	data := []byte(file)
	data[offset] ^= 1
	return string(data)
}

// lyingNPZ has a member that claims a size, and a header that agrees with it.
func lyingNPZ(size uint64, padding int) string {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	header := npyFile("<f8", fmt.Sprintf("%d, 1024", size>>13), "")
	body := pack(binary.LittleEndian, byte(0), uint16(len(header)), ^uint16(len(header)), header, make([]byte, padding))
	w, _ := archive.CreateRaw(&zip.FileHeader{Name: "W.npy", Method: zip.Deflate, CompressedSize64: uint64(len(body)), UncompressedSize64: size + uint64(len(header))})
	_, _ = w.Write([]byte(body))
	_ = archive.Close()
	return data.String()
}

var badBinaries = []struct{ name, file, refusal string }{
	{"header promises too much", npyFile("<c16", "1000, 256, 256", ""), "truncated.*1000 MiB"},
	{"shape overflows", npyFile("<f8", "4294967296, 4294967296", ""), "truncated"},
	{"negative shape", npyFile("<f8", "-2, -2", []float64{1, 0, 0, 1}), "truncated"},
	{"long header", "\x93NUMPY\x02\x00\xff\xff\xff\x7f", "over the limit"},
	{"keys out of order", npyWithHeader("{'shape': (1,), 'fortran_order': False, 'descr': '<f8'}", ""), "header is damaged"},
	{"bytes after the array", squarePy + "12345678", "8 bytes follow"},
	{"empty", npyFile("<f8", "0, 2", ""), "empty"},
	{"vector", npyFile("<f8", "2,", []float64{0.5, 0.5}), "2 numbers"},
	{"not square", npyFile("|u1", "2, 3, 4", make([]byte, 24)), "2×3×4"},
	{"long double", npyFile("<f16", "1, 1", ""), "astype"},
	{"ket not normalised", npyFile("<c16", "2, 2", []complex128{1, 0, 1, 1i}), "row 1 has the squared norm 2"},
	{"one state, not Hermitian", npyFile("<c16", "2, 2", []complex128{0.5, 0.2i, 0.2i, 0.5}), "not Hermitian"},
	{"row sums, with trace one by chance", npyFile("<f8", "2, 2", []float64{0.5, 0.4, 0.2, 0.5}), "row 0 sum to 0.9"},
	{"NaN in a matrix", npyFile("<f8", "2, 2", []float64{1, 0, 0, math.NaN()}), "row 1, column 1 is NaN"},
	{"a typed slip is not rounding", npyFile("<f8", "1, 2, 2", []float64{0.501, 0.1, 0.1, 0.498}), "trace 0.999"},
	{"rounding keeps a state Hermitian", npyFile("<f8", "1, 2, 2", []float64{0.501234, 1e-6, 0, 0.498766}), "not Hermitian"},
	{"defect in a cube, letters last", npyFile("<c16", "2, 2, 2", []complex128{0.75, 1, 0.25i, 1, -0.25i, 1, 0.25, 1}), "letter 1 has trace 2"},
	{"two channels", npzFile(zip.Store, "arr_0", squarePy, "arr_1", squarePy), `several channels, "arr_0" \(2×2\) and "arr_1"`},
	{"a bad stack is not passed over", npzFile(zip.Store, "U", squarePy, "W", npyFile("|u1", "3, 2, 2", make([]byte, 12))), "several channels"},
	{"a bad letter is not passed over", npzFile(zip.Store, "arr_0", plusPy, "arr_1", npyFile("<f8", "2, 2", []float64{1, 0, 0, 1})), `"arr_1": letter 1 has trace 2`},
	{"letters of two sizes", npzFile(zip.Store, "arr_0", tiltedPy, "arr_1", npyFile("|u1", "3, 3", []byte{1, 0, 0, 0, 0, 0, 0, 0, 0})), "letter 1 is 3×3"},
	{"a pickled letter", npzFile(zip.Store, "arr_0", tiltedPy, "arr_1", tiltedPy, "arr_2", npyFile("|O", "", "")), "arr_2.*pickled"},
	{"zip checksum", flipped(npzFile(zip.Store, "W", squarePy), 35+len(squarePy)-8), "checksum"},
	{"member beyond deflate", lyingNPZ(1<<30, 0), "more than it can hold"},
	{"member over the limit", lyingNPZ(3<<30, 3<<20), "3 GiB of numbers, over the limit of 2 GiB"},
	{"zlib checksum", flipped(little.file(little.compressed(squareW)), 127+len(little.compressed(squareW))), "checksum"},
	{"shape beyond the numbers", little.file(little.doubles("W", 10000, 10000, 1)), `promises 1e\+08 numbers, and holds 1`},
	{"element beyond deflate", little.file(little.compressed(pack(little, uint32(14), uint32(1<<30)))), "promises 1 GiB"},
	{"too many cells", little.file(little.matrix("W", 1, []int32{1 << 20, 1 << 10})), "cells"},
	{"text in a cell", little.file(little.matrix("W", 1, []int32{1, 2}, little.doubles("", 1, 2, 1, 0), little.matrix("", 4, []int32{1, 1}, little.element(16, "x")))), "cell 2 is text"},
	{"sparse index", little.file(little.matrix("W", 5, []int32{1, 1}, little.element(5, []int32{7}), little.element(5, []int32{0, 1}), little.element(9, 1.0))), "indices"},
	{"sparse and vast", little.file(little.matrix("W", 5, []int32{1 << 30, 1}, little.element(5, []int32{7}), little.element(5, []int32{0, 1}), little.element(9, 1.0))), "over the limit"},
}

func TestBadBinaryFilesAreRefusedBeforeAllocating(t *testing.T) {
	for _, c := range badBinaries {
		t.Run(c.name, func(t *testing.T) {
			path := fileWith(t, c.file)
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			_, _, err := Load(t.Context(), path)
			runtime.ReadMemStats(&after)
			checkRefusal(t, err, c.refusal)
			if grown := after.TotalAlloc - before.TotalAlloc; grown > 8<<20 {
				t.Errorf("allocated %d bytes", grown)
			}
		})
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	cell := little.matrix("W", 1, []int32{1, 2}, little.doubles("", 1, 2, 1, 0), little.doubles("", 1, 2, 0, 1))
	for _, file := range []string{squarePy, npzFile(zip.Deflate, "W", squarePy), little.file(cell), little.file(little.compressed(cell))} {
		if _, _, err := loadBytes(t, []byte(file)); err != nil {
			t.Fatal(err)
		}
		for length := 20; length < len(file); length++ {
			_, _, err := loadBytes(t, []byte(file[:length]))
			checkRefusal(t, err, "truncated|no variables")
		}
	}
}

func TestSourceGivesOneChannel(t *testing.T) {
	source, err := Read(fileWith(t, squarePy))
	if err != nil {
		t.Fatal(err)
	}
	if _, _, err := source.Channel(t.Context()); err != nil {
		t.Fatal(err)
	}
	_, _, err = source.Channel(t.Context())
	checkRefusal(t, err, "already")
}

func TestRoundedPureStatesStayPure(t *testing.T) {
	for decimals := 4; decimals <= 14; decimals++ {
		var entries []float64
		for _, angle := range []float64{0.3, 1.1, 2} {
			c, s := math.Cos(angle), math.Sin(angle)
			for _, x := range []float64{c * c, c * s, c * s, s * s} {
				entries = append(entries, math.Round(x*math.Pow10(decimals))/math.Pow10(decimals))
			}
		}
		W, notes, err := loadBytes(t, []byte(npyFile("<f8", "3, 2, 2", entries)))
		// Coarse rounding may leave valid mixed states, which nothing tells from measured ones.
		doubted := decimals < 10 && len(notes) == 1 && strings.Contains(notes[0], "could be a zero")
		if err != nil || !doubted && W.Kind() != solverlib.KindPure {
			t.Errorf("%d decimals: %v, with the notes %q", decimals, err, notes)
		}
	}
}

func TestLookalikesOfKetsGetANote(t *testing.T) {
	for note, file := range map[string]string{
		"not as Bloch vectors":       npyFile("<f8", "2, 3", []float64{0, 0, 1, 0.6, 0, -0.8}),
		"reshape the array to n×2×2": npyFile("<c16", "2, 4", []complex128{1, 0, 0, 0, 0.5, -0.5i, 0.5i, 0.5}),
		"":                           npyFile("<c16", "2, 4", []complex128{1, 0, 0, 0, 0.5, 0.5i, 0.5i, 0.5}),
	} {
		_, notes, err := loadBytes(t, []byte(file))
		if err != nil {
			t.Fatal(err)
		}
		checkNotes(t, notes, note)
		if _, notes, err = Load(t.Context(), fileWith(t, file), Layout("kets")); err != nil || notes != nil {
			t.Errorf("with the layout given: %v, with the notes %q", err, notes)
		}
	}
}
