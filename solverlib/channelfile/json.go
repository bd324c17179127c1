package channelfile

import (
	"encoding/json"
	"math"
	"strconv"
	"strings"

	"petz/solverlib"
)

// A number is a float that JSON can always hold: an infinite one is the string "inf".
type number float64

func (x number) MarshalJSON() ([]byte, error) {
	switch f := float64(x); {
	case math.IsInf(f, 1):
		return []byte(`"inf"`), nil
	case math.IsInf(f, -1):
		return []byte(`"-inf"`), nil
	case math.IsNaN(f):
		return []byte("null"), nil
	default:
		return strconv.AppendFloat(nil, f, 'g', -1, 64), nil
	}
}

func numbers(values []float64) []number {
	converted := make([]number, len(values))
	for i, x := range values {
		converted[i] = number(x)
	}
	return converted
}

type iterateJSON struct {
	Information number `json:"information"`
	Upper       number `json:"upper"`
	Seconds     number `json:"seconds"`
}

type resultJSON struct {
	Quantity    string        `json:"quantity"`
	Method      string        `json:"method"`
	Alpha       number        `json:"alpha"`
	Rate        *number       `json:"rate,omitzero"`
	Epsilon     number        `json:"epsilon,omitzero"`
	Value       number        `json:"value"`
	Lower       number        `json:"lower"`
	Upper       number        `json:"upper"`
	Unit        string        `json:"unit"`
	Input       []number      `json:"input"`
	Labels      []string      `json:"labels,omitempty"`
	Multipliers []number      `json:"multipliers,omitempty"`
	Converged   bool          `json:"converged"`
	Warning     string        `json:"warning,omitempty"`
	Iterations  int           `json:"iterations"`
	Gradients   int           `json:"gradients"`
	Bound       number        `json:"bound"`
	Seconds     number        `json:"seconds"`
	History     []iterateJSON `json:"history,omitzero"`
}

// ResultJSON encodes a result as one JSON object on one line, ending in a newline.
// Values are in nats, and an infinite one is the string "inf".
func ResultJSON(r solverlib.Result, withHistory bool) []byte {
	object := resultJSON{
		Quantity: r.Quantity, Method: r.Method, Alpha: number(r.Alpha), Epsilon: number(r.Epsilon),
		Value: number(r.Value), Lower: number(r.Lower), Upper: number(r.Upper), Unit: "nats",
		Input: numbers(r.Input), Labels: r.Labels, Multipliers: numbers(r.Multipliers),
		Converged: r.Converged, Warning: r.Warning, Iterations: r.Iterations, Gradients: r.Gradients,
		Bound: number(r.Bound), Seconds: number(r.Seconds),
	}
	if strings.Contains(r.Quantity, "exponent") {
		object.Rate = new(number(r.Rate))
	}
	if withHistory {
		object.History = make([]iterateJSON, len(r.History))
		for t, iterate := range r.History {
			object.History[t] = iterateJSON{number(iterate.Information), number(iterate.Upper), number(iterate.Seconds)}
		}
	}
	encoded, _ := json.Marshal(object) // every field can be encoded
	return append(encoded, '\n')
}
