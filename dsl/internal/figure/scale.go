package figure

import (
	"fmt"
	"math"

	"gonum.org/v1/plot"
)

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

type interval struct{ low, high float64 }

func emptyInterval() interval { return interval{math.Inf(1), math.Inf(-1)} }

func (v interval) empty() bool { return v.low > v.high }

func (v *interval) include(x float64) { v.low, v.high = min(v.low, x), max(v.high, x) }

// shows tells whether x has a place on the axis, within its limits or not.
func (a Axis) shows(x float64) bool { return finite(x) && (!a.Log || x > 0) }

// admits tells whether x has a place on the axis within its limits.
func (a Axis) admits(x float64) bool { return a.shows(x) && (!a.Limited || a.From <= x && x <= a.To) }

// A scale is an axis with its ends settled.
type scale struct {
	Axis
	interval
	downward bool
}

// Beyond these magnitudes, differences and steps overflow or lose their digits.
const (
	largest  = 1e300
	smallest = 1e-300
)

// newScale spans the data and the marks, with this fraction of the span to spare at each end.
func newScale(a Axis, data interval, spare float64) (scale, error) {
	for _, m := range a.Marks {
		if a.admits(m.At) {
			data.include(m.At)
		}
	}
	s := scale{Axis: a}
	if a.Log && a.Limited && (a.To <= 0 || finite(a.From) && a.From <= 0) {
		return s, fmt.Errorf("a logarithmic axis needs positive limits, not %g and %g", a.From, a.To)
	}
	if a.Limited {
		for _, end := range []float64{a.From, a.To} {
			if finite(end) {
				data.include(end)
			}
		}
	}
	if data.empty() {
		data = interval{s.backward(0), s.backward(1)}
	}
	low, high := s.forward(s.clamp(data.low)), s.forward(s.clamp(data.high))
	room := spare * (high - low)
	flat := high-low <= max(1e-13*max(math.Abs(low), math.Abs(high)), smallest) || a.Log && high-low < 1e-13
	if flat {
		room = 0.05 * math.Abs(low)
		if a.Log || room <= smallest {
			room = 0.5
		}
	}
	s.interval = interval{s.clamp(s.backward(low - room)), s.clamp(s.backward(high + room))}
	if a.Limited && !flat {
		if finite(a.From) {
			s.low = s.clamp(a.From)
		}
		if finite(a.To) {
			s.high = s.clamp(a.To)
		}
	}
	return s, nil
}

func (s scale) clamp(x float64) float64 {
	if s.Log {
		return min(max(x, smallest), largest)
	}
	return min(max(x, -largest), largest)
}

func (s scale) forward(x float64) float64 {
	if s.Log {
		return math.Log10(x)
	}
	return x
}

func (s scale) backward(t float64) float64 {
	if s.Log {
		return math.Pow(10, t)
	}
	return t
}

// fraction is how far along the axis x lies: 0 at its start and 1 at its end.
func (s scale) fraction(x float64) float64 {
	low, high := s.forward(s.low), s.forward(s.high)
	t := (s.forward(s.clamp(x)) - low) / (high - low)
	if s.downward {
		t = 1 - t
	}
	const farOutside = 1e6 // keeps the clipping of lines accurate
	return min(max(t, -farOutside), farOutside)
}

// configure gives gonum/plot an axis from 0 to 1, since it misjudges the room that the
// label of a logarithmic one needs.
func (s scale) configure(a *plot.Axis, ticks []plot.Tick) {
	placed := make(plot.ConstantTicks, len(ticks))
	for i, t := range ticks {
		placed[i] = plot.Tick{Value: min(max(s.fraction(t.Value), 0), 1), Label: t.Label}
	}
	a.Min, a.Max, a.Tick.Marker = 0, 1, placed
	a.Padding = 0
	a.LineStyle, a.Tick.LineStyle = frameLine, frameLine
	a.Tick.Length = tickLength
	a.Label.TextStyle = centred(labelSize)
	a.Label.Padding = gap
}
