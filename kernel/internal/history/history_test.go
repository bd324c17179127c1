package history

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestSelect(t *testing.T) {
	var log Log
	for _, input := range []string{"a := 1", "b[0]\nb[1]", "a := 1", `"\n"`} {
		log.Add(input)
	}
	for request, want := range map[string][]int{
		`"tail", "n": 2`: {3, 4},
		`"tail", "n": 0`: nil,
		`"tail", "n": 9`: {1, 2, 3, 4},
		`"range"`:        {1, 2, 3, 4},
		`"range", "session": 1, "start": 2, "stop": 4`:    {2, 3},
		`"range", "start": -2, "stop": null`:              {3, 4},
		`"range", "start": 9, "stop": 99`:                 nil,
		`"range", "session": -1`:                          nil,
		`"search", "pattern": "a ?= *"`:                   {1, 3},
		`"search", "pattern": "a"`:                        nil,
		`"search", "pattern": "b[0]*"`:                    {2},
		`"search", "pattern": "\"\\*"`:                    {4},
		`"search", "pattern": "*", "unique": true`:        {2, 3, 4},
		`"search", "pattern": "a*", "n": 1, "raw": false`: {3},
		`"future"`: nil,
	} {
		var query Query
		if err := json.Unmarshal([]byte(`{"hist_access_type": `+request+`}`), &query); err != nil {
			t.Fatal(err)
		}
		var got []int
		for _, entry := range log.Select(query) {
			got = append(got, entry.Line)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s gives the lines %v, want %v", request, got, want)
		}
	}
}

func TestLongOutputIsCutBetweenCharacters(t *testing.T) {
	var log Log
	log.Add("x")
	log.SetOutput(strings.Repeat("€", maxOutput))
	if got := *log.entries[0].Output; len(got) > maxOutput+len("…") || !utf8.ValidString(got) {
		t.Errorf("kept %d bytes, ending in %q", len(got), got[len(got)-9:])
	}
}
