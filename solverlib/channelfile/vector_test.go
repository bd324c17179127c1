package channelfile

import "testing"

var vectors = []struct {
	name, text    string
	distribution  bool
	want          []float64
	note, refusal string
}{
	{name: "row", text: "1,2,3", want: []float64{1, 2, 3}},
	{name: "column", text: "0\n1\n-2.5\n", want: []float64{0, 1, -2.5}},
	{name: "named row", text: "cost,1,2,3", want: []float64{1, 2, 3}},
	{name: "named column", text: "Run 7\ncost\n1\n2\n3\n", want: []float64{1, 2, 3}},
	{name: "header", text: "H,V,D\n1,2,3\n", want: []float64{1, 2, 3}},
	{name: "labels", text: "letter,cost\nH,1\nV,2\nD,3\n", want: []float64{1, 2, 3}},
	{name: "labels in another order", text: "D,3\nH,1\nV,2\n", want: []float64{1, 2, 3}, note: "order of the channel"},
	{name: "header in another order", text: "V;D;H\n2;3;1\n", want: []float64{1, 2, 3}, note: "order of the channel"},
	{name: "other labels", text: "a,1\nb,2\nc,3\n", want: []float64{1, 2, 3}, note: "not those of the channel"},
	{name: "pandas series", text: ",0\n0,5\n1,6\n2,7\n", want: []float64{5, 6, 7}, note: "not those"},
	{name: "pandas series, no index", text: "0\n0.25\n0.25\n0.5\n", distribution: true, want: []float64{0.25, 0.25, 0.5}, note: "header"},
	{name: "pandas row", text: "0,1,2\n0.5,1.5,2.5\n", want: []float64{0.5, 1.5, 2.5}, note: "header"},
	{name: "pandas row of integers", text: "0,1,2\n5,6,7\n", want: []float64{5, 6, 7}, note: "header"},
	{name: "index and header", text: "x,cost\n0,5\n1,6\n2,7\n", want: []float64{5, 6, 7}, note: "read as labels"},
	{name: "a first zero is a probability", text: "0\n0.25\n0.75\n", distribution: true, want: []float64{0, 0.25, 0.75}},
	{name: "decimal commas in a row", text: "0,25;0,25;0,5", distribution: true, want: []float64{0.25, 0.25, 0.5}},
	{name: "decimal commas in a column", text: "p\r\n0,25\r\n0,25\r\n0,5\r\n", distribution: true, want: []float64{0.25, 0.25, 0.5}},
	{name: "decimal commas and an integer", text: "0\n0,5\n1,25\n", want: []float64{0, 0.5, 1.25}},
	{name: "thousands or decimals", text: "1,250;2,500;3", want: []float64{1.25, 2.5, 3}, note: "decimal marks"},
	{name: "percentages", text: "25 25 50", distribution: true, want: []float64{0.25, 0.25, 0.5}, note: "percentages"},
	{name: "rounded", text: "0.333,0.333,0.333", distribution: true, want: []float64{1. / 3, 1. / 3, 1. / 3}, note: "rounded"},
	{name: "index or decimal commas", text: "0,5\n1,5\n2,5\n", refusal: `\[5 5 5\] or as \[0.5 1.5 2.5\]`},
	{name: "too short", text: "1,2", refusal: "length 2, and the channel has 3 letters"},
	{name: "too long", text: "0\n1\n2\n3\n", refusal: "length 4"},
	{name: "a matrix", text: "0.5,0.5\n0.2,0.8\n0.1,0.9\n", refusal: "3×2"},
	{name: "a dirty first entry", text: "1.5x\n2\n3\n4\n", refusal: "line 1"},
	{name: "wrong sum", text: "0.2,0.2,0.5", distribution: true, refusal: "sum to 0.9"},
	{name: "negative", text: "-0.5,1,0.5", distribution: true, refusal: "negative"},
	{name: "NaN", text: "1\nnan\n3\n", refusal: "line 2"},
}

func TestVectors(t *testing.T) {
	W, _, err := Load(t.Context(), fileWith(t, "H,1,0\nV,0,1\nD,0.5,0.5\n"))
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range vectors {
		t.Run(c.name, func(t *testing.T) {
			load := LoadVector
			if c.distribution {
				load = LoadDistribution
			}
			got, notes, err := load(fileWith(t, c.text), For(W))
			if c.refusal != "" {
				checkRefusal(t, err, c.refusal)
				return
			}
			if err != nil || !sameNumbers(got, c.want) {
				t.Fatalf("got %v, %v, want %v", got, err, c.want)
			}
			checkNotes(t, notes, c.note)
		})
	}
}

func TestVectorWithoutChannel(t *testing.T) {
	for text, want := range map[string][]float64{"0,1": {0, 1}, "0\n0.25\n0.75\n": {0, 0.25, 0.75}, "0,25\n0,75\n": {0.25, 0.75}} {
		if got, _, err := LoadVector(fileWith(t, text)); err != nil || !sameNumbers(got, want) {
			t.Errorf("%q: got %v, %v, want %v", text, got, err, want)
		}
	}
}
