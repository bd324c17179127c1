package notebook

import (
	"strings"
	"testing"
)

const saved = `{
 "cells": [
  {
   "attachments": {},
   "cell_type": "markdown",
   "metadata": {},
   "source": "a < b & α"
  }
 ],
 "metadata": {
  "kernelspec": {
   "display_name": "Go",
   "name": "petz"
  },
  "language_info": {
   "name": "go"
  },
  "seed": 12345678901234567890
 },
 "nbformat": 4,
 "nbformat_minor": 4
}
`

func rewritten(t *testing.T, text string) string {
	t.Helper()
	n, err := Parse([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := n.Write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestWritingChangesNothing(t *testing.T) {
	if got := rewritten(t, saved); got != saved {
		t.Errorf("got\n%s", got)
	}
}

func TestCellsGetDistinctIDs(t *testing.T) {
	const cell = `{"cell_type": "raw", "source": [], "id": "cell-1"}`
	got := rewritten(t, `{"nbformat": 4, "nbformat_minor": 5, "cells": [{"cell_type": "raw", "source": ""},`+cell+`,`+cell+`]}`)
	for _, id := range []string{"cell-1", "cell-2", "cell-3"} {
		if strings.Count(got, id) != 1 {
			t.Errorf("want %s once in\n%s", id, got)
		}
	}
}

func TestOtherJSONIsRefused(t *testing.T) {
	for _, text := range []string{"", "null", "[]", `{"nbformat": 3, "worksheets": []}`, saved + "}", `{"nbformat": 4, "cells": [1]}`} {
		if _, err := Parse([]byte(text)); err == nil {
			t.Errorf("accepted %q", text)
		}
	}
}
