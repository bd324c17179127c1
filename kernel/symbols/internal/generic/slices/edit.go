package slices

// Capacities and the zeroing of dropped elements can be seen through other slices
// of the same array, so they follow the standard package too.

// Clone makes a shallow copy, which is nil if s is.
func Clone[S ~[]E, E any](s S) S {
	if s == nil {
		return s
	}
	return append(make(S, 0), s...)
}

// Clip drops the spare capacity.
func Clip[S ~[]E, E any](s S) S {
	n := len(s)
	return s[:n:n]
}

// Grow makes room for n more elements.
func Grow[S ~[]E, E any](s S, n int) S {
	if n < 0 {
		panic("cannot be negative")
	}
	length, lacking := len(s), len(s)+n-cap(s)
	if lacking <= 0 {
		return s
	}
	return append(s[:cap(s)], make(S, lacking)...)[:length]
}

// Replace puts v in place of s[i:j].
func Replace[S ~[]E, E any](s S, i, j int, v ...E) S {
	_ = s[i:j]
	middle := append(Clone(v), s[j:]...) // a copy, since v may lie within s
	edited := append(s[:i], middle...)
	if len(edited) < len(s) {
		clear(s[len(edited):])
	}
	return edited
}

// Insert puts v before s[i].
func Insert[S ~[]E, E any](s S, i int, v ...E) S {
	_ = s[i:]
	return Replace(s, i, i, v...)
}

// Delete removes s[i:j].
func Delete[S ~[]E, E any](s S, i, j int) S {
	_ = s[i:j:len(s)]
	return shorten(s, i+copy(s[i:], s[j:]))
}

// DeleteFunc removes the elements that unwanted picks.
func DeleteFunc[S ~[]E, E any](s S, unwanted func(E) bool) S {
	kept := 0
	for _, e := range s {
		if !unwanted(e) {
			s[kept] = e
			kept++
		}
	}
	return shorten(s, kept)
}

// CompactFunc keeps the first of each run of like neighbours.
func CompactFunc[S ~[]E, E any](s S, same func(E, E) bool) S {
	var previous E
	started := false
	return DeleteFunc(s, func(e E) bool {
		repeated := started && same(e, previous)
		previous, started = e, true
		return repeated
	})
}

// Compact is CompactFunc by ==.
func Compact[S ~[]E, E comparable](s S) S {
	return CompactFunc(s, func(x, y E) bool { return x == y })
}

// Concat joins the parts in a new slice, which is nil if they are all empty.
func Concat[S ~[]E, E any](parts ...S) S {
	var joined S
	total := 0
	for i := range parts {
		total += len(parts[i])
	}
	joined = Grow(joined, total)
	for i := range parts {
		joined = append(joined, parts[i]...)
	}
	return joined
}

// Repeat joins count copies of s in a new slice.
func Repeat[S ~[]E, E any](s S, count int) S {
	if count < 0 {
		panic("cannot be negative")
	}
	total := len(s) * count
	if count > 0 && total/count != len(s) {
		panic("the result of (len(x) * count) overflows")
	}
	repeated := make(S, total)
	// Each copy doubles what is filled.
	for filled := copy(repeated, s); filled < total; filled *= 2 {
		copy(repeated[filled:], repeated[:filled])
	}
	return repeated
}

func shorten[S ~[]E, E any](s S, n int) S {
	clear(s[n:])
	return s[:n]
}
