package figure

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"petz/dsl/internal/lettering"
	"petz/dsl/internal/tex"
)

// ticks gives round ticks for an axis of this length, as many as leave their labels
// apart. Labels lie side by side along a horizontal axis.
func (s scale) ticks(length vg.Length, horizontal bool) []plot.Tick {
	style := lettering.Style(smallSize)
	most := max(3, int(length/22))
	if horizontal {
		most = max(3, int(length/38))
	}
	if s.Names != nil {
		most = max(2, int(length/(smallSize+2)))
	}
	for ; ; most-- {
		ticks := s.candidates(most)
		crowded, previous, reach := false, math.Inf(-1), 0.0
		for _, t := range ticks {
			if t.IsMinor() {
				continue
			}
			half := float64(smallSize+2) / 2
			if horizontal {
				half = (style.Width(t.Label) + 2*gap).Points() / 2
			}
			at := s.fraction(t.Value) * length.Points()
			crowded = crowded || math.Abs(at-previous) < reach+half
			previous, reach = at, half
		}
		if !crowded || most <= 2 {
			return ticks
		}
	}
}

// candidates gives ticks in ascending order, about the given number of them labelled.
func (s scale) candidates(most int) []plot.Tick {
	var ticks []plot.Tick
	switch {
	case s.Log && s.high/s.low >= 8:
		ticks = logTicks(s.interval, most)
	case s.Names != nil:
		ticks = nameTicks(s.Names, s.interval, most)
	default:
		ticks = linearTicks(s.interval, most, s.Counts)
	}
	return slices.DeleteFunc(ticks, func(t plot.Tick) bool {
		at := s.fraction(t.Value)
		return at < -1e-9 || at > 1+1e-9
	})
}

func nameTicks(names []string, v interval, most int) []plot.Tick {
	const longest = 24
	first, last := max(0, math.Ceil(v.low)), min(float64(len(names)-1), v.high)
	stride := max(1, math.Ceil((last-first+1)/float64(most)))
	var ticks []plot.Tick
	for at := first; at <= last; at += stride {
		name := []rune(strings.Join(strings.Fields(names[int(at)]), " "))
		if len(name) > longest {
			name = append(name[:longest-1], '…')
		}
		ticks = append(ticks, plot.Tick{Value: at, Label: tex.Literal(string(name))})
	}
	return ticks
}

// linearTicks labels the multiples of 1, 2 or 5 times a power of ten.
func linearTicks(v interval, most int, whole bool) []plot.Tick {
	least := (v.high - v.low) / float64(most)
	if whole {
		least = max(least, 1)
	}
	exponent := int(math.Floor(math.Log10(least)))
	leading := 10
	for _, m := range []int{5, 2, 1} {
		if float64(m)*math.Pow10(exponent) >= least*(1-1e-9) {
			leading = m
		}
	}
	if leading == 10 {
		leading, exponent = 1, exponent+1
	}
	step := float64(leading) * math.Pow10(exponent)
	parts := int64(5)
	switch {
	case whole:
		parts = 1
	case leading == 2:
		parts = 4
	}
	magnitude := int(math.Floor(math.Log10(max(math.Abs(v.low), math.Abs(v.high)))))
	var ticks []plot.Tick
	for k := int64(math.Floor(v.low/step)) * parts; k <= int64(math.Ceil(v.high/step))*parts; k++ {
		t := plot.Tick{Value: float64(k) / float64(parts) * step}
		if k%parts == 0 {
			t.Label = tickLabel(t.Value, exponent, magnitude)
		}
		ticks = append(ticks, t)
	}
	return ticks
}

// tickLabel writes x down to the digit of 10^last, on an axis that reaches 10^magnitude.
func tickLabel(x float64, last, magnitude int) string {
	var label string
	switch {
	case -3 <= magnitude && magnitude <= 5:
		label = strconv.FormatFloat(x, 'f', max(0, -last), 64)
	case x == 0:
		label = "0"
	default:
		magnitude = max(magnitude, last)
		label = fmt.Sprintf(`%.*f×$10^{%d}$`, magnitude-last, x/math.Pow10(magnitude), magnitude)
	}
	return strings.ReplaceAll(label, "-", "−")
}

// logTicks labels powers of ten, and 2 and 5 times them if there are few.
func logTicks(v interval, most int) []plot.Tick {
	low, high := math.Log10(v.low), math.Log10(v.high)
	stride := max(1, int(math.Ceil((high-low)/float64(most))))
	for _, round := range []int{1, 2, 3, 4, 5, 10, 20, 50, 100, 200, 300} {
		if round >= stride {
			stride = round
			break
		}
	}
	few := high-low < 2.1 && stride == 1
	decimal := few && low > -3.5 && high < 5
	var ticks []plot.Tick
	for e := int(math.Floor(low)); e <= int(math.Ceil(high)); e++ {
		for m := 1; m <= 9; m++ {
			t := plot.Tick{Value: float64(m) * math.Pow10(e)}
			labelled := m == 1 && e%stride == 0 || few && (m == 2 || m == 5) && 3*(high-low) <= float64(most+1)
			switch {
			case labelled && decimal:
				t.Label = tickLabel(t.Value, e, 0)
			case labelled && m == 1:
				t.Label = fmt.Sprintf("$10^{%d}$", e)
			case labelled:
				t.Label = fmt.Sprintf("%d×$10^{%d}$", m, e)
			case m > 1 && stride > 1, stride > 10:
				continue
			}
			ticks = append(ticks, t)
		}
	}
	return ticks
}
