package symbols

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	ourcmp "petz/kernel/symbols/internal/generic/cmp"
	ourerrors "petz/kernel/symbols/internal/generic/errors"
	ouriter "petz/kernel/symbols/internal/generic/iter"
	ourmaps "petz/kernel/symbols/internal/generic/maps"
	ourrand "petz/kernel/symbols/internal/generic/rand"
	ourreflect "petz/kernel/symbols/internal/generic/reflect"
	ours "petz/kernel/symbols/internal/generic/slices"
	oursync "petz/kernel/symbols/internal/generic/sync"
)

type (
	f = float64
	s = []float64
	m = map[int]float64
)

// twinPairs holds each function of the library beside its twin.
var twinPairs = map[string][2]any{
	"cmp.Less": {cmp.Less[f], ourcmp.Less[f]}, "cmp.Compare": {cmp.Compare[f], ourcmp.Compare[f]}, "cmp.Or": {cmp.Or[f], ourcmp.Or[f]},
	"maps.All":         {maps.All[m], ourmaps.All[m]},
	"maps.Keys":        {maps.Keys[m], ourmaps.Keys[m]},
	"maps.Values":      {maps.Values[m], ourmaps.Values[m]},
	"maps.Insert":      {maps.Insert[m], ourmaps.Insert[m]},
	"maps.Clone":       {maps.Clone[m], ourmaps.Clone[m]},
	"maps.DeleteFunc":  {maps.DeleteFunc[m], ourmaps.DeleteFunc[m]},
	"maps.Copy":        {maps.Copy[m, m], ourmaps.Copy[m, m]},
	"maps.Equal":       {maps.Equal[m, m], ourmaps.Equal[m, m]},
	"maps.EqualFunc":   {maps.EqualFunc[m, m], ourmaps.EqualFunc[m, m]},
	"maps.Collect":     {maps.Collect[int, f], ourmaps.Collect[int, f]},
	"All":              {slices.All[s], ours.All[s]},
	"AppendSeq":        {slices.AppendSeq[s], ours.AppendSeq[s]},
	"Backward":         {slices.Backward[s], ours.Backward[s]},
	"BinarySearch":     {slices.BinarySearch[s], ours.BinarySearch[s]},
	"Chunk":            {slices.Chunk[s], ours.Chunk[s]},
	"Clip":             {slices.Clip[s], ours.Clip[s]},
	"Clone":            {slices.Clone[s], ours.Clone[s]},
	"Compact":          {slices.Compact[s], ours.Compact[s]},
	"CompactFunc":      {slices.CompactFunc[s], ours.CompactFunc[s]},
	"Compare":          {slices.Compare[s], ours.Compare[s]},
	"Concat":           {slices.Concat[s], ours.Concat[s]},
	"Contains":         {slices.Contains[s], ours.Contains[s]},
	"ContainsFunc":     {slices.ContainsFunc[s], ours.ContainsFunc[s]},
	"Delete":           {slices.Delete[s], ours.Delete[s]},
	"DeleteFunc":       {slices.DeleteFunc[s], ours.DeleteFunc[s]},
	"Equal":            {slices.Equal[s], ours.Equal[s]},
	"Grow":             {slices.Grow[s], ours.Grow[s]},
	"Index":            {slices.Index[s], ours.Index[s]},
	"IndexFunc":        {slices.IndexFunc[s], ours.IndexFunc[s]},
	"Insert":           {slices.Insert[s], ours.Insert[s]},
	"IsSorted":         {slices.IsSorted[s], ours.IsSorted[s]},
	"IsSortedFunc":     {slices.IsSortedFunc[s], ours.IsSortedFunc[s]},
	"Max":              {slices.Max[s], ours.Max[s]},
	"MaxFunc":          {slices.MaxFunc[s], ours.MaxFunc[s]},
	"Min":              {slices.Min[s], ours.Min[s]},
	"MinFunc":          {slices.MinFunc[s], ours.MinFunc[s]},
	"Repeat":           {slices.Repeat[s], ours.Repeat[s]},
	"Replace":          {slices.Replace[s], ours.Replace[s]},
	"Reverse":          {slices.Reverse[s], ours.Reverse[s]},
	"Sort":             {slices.Sort[s], ours.Sort[s]},
	"SortFunc":         {slices.SortFunc[s], ours.SortFunc[s]},
	"SortStableFunc":   {slices.SortStableFunc[s], ours.SortStableFunc[s]},
	"Values":           {slices.Values[s], ours.Values[s]},
	"Collect":          {slices.Collect[f], ours.Collect[f]},
	"Sorted":           {slices.Sorted[f], ours.Sorted[f]},
	"SortedFunc":       {slices.SortedFunc[f], ours.SortedFunc[f]},
	"SortedStableFunc": {slices.SortedStableFunc[f], ours.SortedStableFunc[f]},
	"CompareFunc":      {slices.CompareFunc[s, s], ours.CompareFunc[s, s]},
	"EqualFunc":        {slices.EqualFunc[s, s], ours.EqualFunc[s, s]},
	"BinarySearchFunc": {slices.BinarySearchFunc[s, f, f], ours.BinarySearchFunc[s, f, f]},
	"Sort of float32":  {sortNarrow(slices.Sort), sortNarrow(ours.Sort)},
}

func sortNarrow(sort func([]float32)) func(s) string {
	return func(wide s) string {
		var narrow []float32
		for _, x := range wide {
			narrow = append(narrow, float32(x))
		}
		sort(narrow)
		return fmt.Sprint(narrow)
	}
}

// draw makes a random argument, rich in ties, NaN, signed zeros and spare capacity.
func draw(rng *rand.Rand, t reflect.Type) any {
	number := func() f { return s{0, math.Copysign(0, -1), 1, 1.5, 1.25, 2, 2.5, -3, math.NaN()}[rng.IntN(9)] }
	slice := func() s {
		n := []int{0, 0, 1, 2, 3, 5, 70}[rng.IntN(7)]
		values := make(s, n+rng.IntN(3))
		for i := range values {
			values[i] = number()
		}
		if len(values) == 0 && rng.IntN(2) == 0 {
			return nil
		}
		return values[:n]
	}
	for _, candidate := range []any{
		rng.IntN(7) - 1, number(), slice(), []s{slice(), slice()}, m(nil), maps.Collect(slices.All(slice())),
		slices.Values(slice()), slices.All(slice()),
		func(x f) bool { return x > 1 }, func(k int, x f) bool { return x > f(k) },
		func(x, y f) bool { return math.Abs(x-y) < 0.6 }, func(x, y f) int { return cmp.Compare(math.Floor(x), math.Floor(y)) },
	} {
		if v := reflect.ValueOf(candidate); v.Type() == t && (v.Kind() != reflect.Map || !v.IsNil() || rng.IntN(5) == 0) {
			return candidate
		}
	}
	panic(fmt.Sprint("no argument of type ", t))
}

// observe tells all that a caller can see of v.
func observe(v reflect.Value) string {
	switch x := v.Interface().(type) {
	case s:
		return fmt.Sprint(x == nil, len(x), x[:cap(x)])
	case m:
		return fmt.Sprint(x == nil, x)
	}
	if v.Kind() != reflect.Func {
		return fmt.Sprint(v)
	}
	if !v.Type().CanSeq() && !v.Type().CanSeq2() {
		return "a callback"
	}
	var yielded []string
	for _, limit := range []int{1, math.MaxInt} {
		yielded = yielded[:0]
		v.Call([]reflect.Value{reflect.MakeFunc(v.Type().In(0), func(values []reflect.Value) []reflect.Value {
			yielded = append(yielded, observe(values[0])+observe(values[len(values)-1]))
			return []reflect.Value{reflect.ValueOf(len(yielded) < limit)}
		})})
		if len(yielded) > limit {
			return "yields after it was stopped"
		}
	}
	return fmt.Sprint(yielded)
}

// outcome calls fn with seeded arguments, and tells of its results and of them afterwards.
func outcome(fn any, seed uint64, unordered bool) (seen string) {
	defer func() {
		if failure := recover(); failure != nil {
			seen = fmt.Sprint("panic: ", failure)
		}
	}()
	rng, function := rand.New(rand.NewPCG(seed, 1)), reflect.ValueOf(fn)
	var arguments []reflect.Value
	for parameter := range function.Type().Ins() {
		arguments = append(arguments, reflect.ValueOf(draw(rng, parameter)))
	}
	call := function.Call
	if function.Type().IsVariadic() {
		call = function.CallSlice
	}
	for _, v := range append(call(arguments), arguments...) {
		text := []byte(observe(v))
		if unordered && v.Kind() == reflect.Func {
			slices.Sort(text)
		}
		seen += string(text) + "; "
	}
	return seen
}

func TestTwinsDoAsTheLibraryDoes(t *testing.T) {
	for name, pair := range twinPairs {
		unordered := name == "maps.All" || name == "maps.Keys" || name == "maps.Values"
		returned := 0
		for seed := range uint64(300) {
			want, got := outcome(pair[0], seed, unordered), outcome(pair[1], seed, unordered)
			if got != want {
				t.Errorf("%s, seed %d:\n got %s\nwant %s", name, seed, got, want)
				break
			}
			if !strings.HasPrefix(want, "panic") {
				returned++
			}
		}
		if returned < 20 {
			t.Errorf("%s returned only %d times", name, returned)
		}
	}
}

func TestPullTakesTurnsAsTheLibraryDoes(t *testing.T) {
	trace := func(pull func(iter.Seq[int]) (func() (int, bool), func()), calls string, fatal int) (log []any) {
		next, stop := pull(func(yield func(int) bool) {
			defer func() { log = append(log, "left") }()
			for i := 1; i < 3 && yield(i); i++ {
				if log = append(log, "resumed"); i == fatal {
					panic("fatal")
				}
			}
		})
		for _, call := range calls {
			func() {
				defer func() { log = append(log, recover()) }()
				if call == 's' {
					stop()
				} else {
					log = append(log, fmt.Sprint(next()))
				}
			}()
		}
		return log
	}
	for _, calls := range []string{"sn", "nssn", "nnnns", "nnsn"} {
		for fatal := range 3 {
			if got, want := trace(ouriter.Pull, calls, fatal), trace(iter.Pull, calls, fatal); !slices.Equal(got, want) {
				t.Errorf("%s, panic at %d: got %v, want %v", calls, fatal, got, want)
			}
		}
	}
}

func TestSmallTwins(t *testing.T) {
	calls := 0
	count := func() (int, string) { calls++; return calls, "once" }
	first := func() int { n, _ := count(); return n }
	repeat := func(value func() int, values func() (int, string)) string {
		calls = 0
		return fmt.Sprint(value(), value(), fmt.Sprint(values()), fmt.Sprint(values()))
	}
	wrapped := fmt.Errorf("outer: %w", &fs.PathError{Op: "open", Err: fs.ErrNotExist})
	drawn := func(n func(uint8) uint8) map[uint8]bool {
		seen := map[uint8]bool{}
		for range 1000 {
			seen[n(3)] = true
		}
		return seen
	}
	for i, pair := range [][2]string{
		{repeat(sync.OnceValue(first), sync.OnceValues(count)), repeat(oursync.OnceValue(first), oursync.OnceValues(count))},
		{fmt.Sprint(errors.AsType[*fs.PathError](wrapped)), fmt.Sprint(ourerrors.AsType[*fs.PathError](wrapped))},
		{fmt.Sprint(errors.AsType[*ImportError](wrapped)), fmt.Sprint(ourerrors.AsType[*ImportError](wrapped))},
		{fmt.Sprint(reflect.TypeFor[error]()), fmt.Sprint(ourreflect.TypeFor[error]())},
		{fmt.Sprint(reflect.TypeAssert[int](reflect.ValueOf(3))), fmt.Sprint(ourreflect.TypeAssert[int](reflect.ValueOf(3)))},
		{fmt.Sprint(drawn(rand.N)), fmt.Sprint(drawn(ourrand.N))},
	} {
		if pair[0] != pair[1] {
			t.Errorf("case %d: got %s, want %s", i, pair[1], pair[0])
		}
	}
}
