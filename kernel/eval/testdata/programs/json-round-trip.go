package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
)

type Basis int

func (b Basis) MarshalText() ([]byte, error) { return []byte{"XYZ"[b]}, nil }

func (b *Basis) UnmarshalText(text []byte) error {
	*b = Basis(strings.Index("XYZ", string(text)))
	return nil
}

type Amplitude complex128

func (a Amplitude) MarshalJSON() ([]byte, error) { return json.Marshal([]float64{real(a), imag(a)}) }

type Meta struct {
	Seed int `json:"seed,string"`
}

type Run struct {
	Meta
	Name   string `json:"name"`
	Counts map[Basis]int
	Basis  Basis
	Next   *Run `json:",omitempty"`
	Skip   int  `json:"-"`
	Extra  any
	secret int
}

func main() {
	run := Run{Meta{7}, "a<b", map[Basis]int{2: 5}, 1, &Run{Name: "inner"}, 1, []Amplitude{1i}, 9}
	text, err := json.MarshalIndent(run, "", " ")
	fmt.Println(string(text), err)
	var back Run
	err = json.NewDecoder(bytes.NewReader(text)).Decode(&back)
	fmt.Println(err, back.Seed, back.Counts, back.Basis, back.Next.Name, back.Extra, back.secret)
	fmt.Println(json.Unmarshal([]byte(`{"name": 1}`), &back))
	var loose map[string]any
	json.Unmarshal([]byte(`{"a": [1, null, {"b": true}]}`), &loose)
	fmt.Println(loose, loose["a"].([]any)[0].(float64)+1)
}
