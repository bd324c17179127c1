package channelfile

import (
	"bytes"
	"math"
	"strings"
	"testing"

	"petz/solverlib"
	"petz/solverlib/channelfile/internal/array"
)

// decodeBytes has a small budget: a few bytes can describe a sparse matrix of 2 GiB.
func decodeBytes(data []byte) (contents, error) {
	return decode(bytes.NewReader(data), int64(len(data)), settings{}, &array.Budget{Limit: 1 << 20})
}

func loadBytes(t *testing.T, data []byte) (*solverlib.Channel, []string, error) {
	c, err := decodeBytes(data)
	if err != nil {
		return nil, nil, err
	}
	source, err := newSource("file", c, settings{})
	if err != nil {
		return nil, nil, err
	}
	return source.Channel(t.Context())
}

// fuzzReader holds any file that starts with the magic to one of two outcomes: a
// refusal on one line, or a valid channel.
func fuzzReader(f *testing.F, magic string, seeds []string) {
	for _, seed := range seeds {
		if rest, ok := strings.CutPrefix(seed, magic); ok && len(seed) < 4096 {
			f.Add([]byte(rest))
		}
	}
	f.Fuzz(func(t *testing.T, rest []byte) {
		data := append([]byte(magic), rest...)
		if c, err := decodeBytes(data); err == nil {
			if p, _, err := vectorFrom(c, settings{}, true); err == nil {
				checkDistribution(t, p)
			}
		}
		W, _, err := loadBytes(t, data)
		if err != nil {
			if strings.Contains(err.Error(), "\n") || strings.Contains(err.Error(), "%!") && !bytes.Contains(data, []byte("%")) {
				t.Errorf("a garbled refusal: %q", err)
			}
			return
		}
		for j := range W.Letters() {
			checkDistribution(t, W.State(j).Eigenvalues())
		}
	})
}

func checkDistribution(t *testing.T, p []float64) {
	sum := 0.0
	for _, x := range p {
		sum += math.Abs(x)
	}
	if !(math.Abs(sum-1) < 1e-9) {
		t.Errorf("accepted %v", p)
	}
}

func binarySeeds() (seeds []string) {
	for _, c := range binaries {
		seeds = append(seeds, c.file)
	}
	for _, c := range badBinaries {
		seeds = append(seeds, c.file)
	}
	fields := little.element(5, int32(4)) + little.element(1, "W\x00\x00\x00p\x00\x00\x00")
	pair := little.doubles("", 2, 2, 1, 0, 0, 0) + little.doubles("", 1, 2, 0.5, 0.5)
	return append(seeds, little.file(little.matrix("s", 2, []int32{1, 1}, fields, pair)), little.file(little.matrix("s", 2, []int32{1, 2}, fields, pair, pair)))
}

func FuzzNPY(f *testing.F) { fuzzReader(f, "\x93NUMPY", binarySeeds()) }
func FuzzNPZ(f *testing.F) { fuzzReader(f, "PK\x03\x04", binarySeeds()) }
func FuzzMAT(f *testing.F) { fuzzReader(f, little.file()[:124], binarySeeds()) }

func FuzzTable(f *testing.F) {
	var seeds []string
	for _, c := range tables {
		seeds = append(seeds, c.text)
	}
	for _, c := range vectors {
		seeds = append(seeds, c.text)
	}
	for text := range badTables {
		seeds = append(seeds, text)
	}
	fuzzReader(f, "", seeds)
}
