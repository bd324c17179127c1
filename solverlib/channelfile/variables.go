package channelfile

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"petz/solverlib"
	"petz/solverlib/channelfile/internal/array"
)

// A candidate is what may be the channel in a file of several variables: one of
// them, or a family with one for each letter.
type candidate struct {
	array.Variable
	members []string // the names in a family
	notes   []string
}

func fromVariables(ctx context.Context, variables []array.Variable, s settings) (*solverlib.Channel, []string, error) {
	c, err := choose(variables, s)
	if err != nil {
		return nil, nil, err
	}
	clear(variables)
	readings := c.readings(s.layout)
	c.List = nil
	W, notes, err := fromReadings(ctx, readings)
	if defect, ok := errors.AsType[*solverlib.DefectError](err); ok && defect.Letter >= 0 && defect.Letter < len(c.members) {
		c.Name = c.members[defect.Letter]
	}
	if err != nil && c.Name != "" {
		err = fmt.Errorf("variable %q: %w", c.Name, err)
	}
	return W, append(c.notes, notes...), err
}

func choose(variables []array.Variable, s settings) (candidate, error) {
	if s.variable != "" {
		return named(variables, s.variable)
	}
	if len(variables) == 1 {
		return candidate{Variable: variables[0]}, nil
	}
	likely, possible := candidates(variables, s.layout)
	if len(likely) == 0 && len(possible) == 1 {
		likely = possible
	}
	switch {
	case len(likely) == 0:
		return candidate{}, fmt.Errorf("no variable is a channel: the file holds %s; name one to see why it is not", listing(variables))
	case len(likely) > 1:
		var rivals []array.Variable
		for _, c := range likely {
			rivals = append(rivals, c.Variable)
		}
		return candidate{}, fmt.Errorf("the file holds several channels, %s: choose one with the variable option", listing(rivals))
	}
	c, used := likely[0], map[string]bool{likely[0].Name: true}
	for _, name := range c.members {
		used[name] = true
	}
	if others := slices.DeleteFunc(slices.Clone(variables), func(v array.Variable) bool { return used[v.Name] }); len(others) > 0 {
		c.notes = append(c.notes, fmt.Sprintf("the channel was read from %q, and not from %s", c.Name, listing(others)))
	}
	return c, nil
}

// named finds the variable, or the family, that the user asked for.
func named(variables []array.Variable, pattern string) (candidate, error) {
	var found []array.Variable
	for _, v := range variables {
		if v.Name == pattern {
			return candidate{Variable: v}, nil
		}
		if v.Name != "" && matches(pattern, v.Name) {
			found = append(found, v)
		}
	}
	if len(variables) == 1 && variables[0].Name == "" {
		return candidate{}, fmt.Errorf("the variable %q was asked for, but the file is one array without a name", pattern)
	}
	if len(found) == 0 {
		return candidate{}, fmt.Errorf("there is no variable %q: the file holds %s", pattern, listing(variables))
	}
	if len(found) == 1 {
		return candidate{Variable: found[0]}, nil
	}
	return family(pattern, found), nil
}

// candidates sorts the variables into those that are clearly meant as a channel,
// whether or not they have a defect, and those that may be.
func candidates(variables []array.Variable, asked layout) (likely, possible []candidate) {
	taken := map[string]bool{}
	for _, group := range groups(variables) {
		c := family(group.pattern, group.members)
		switch stateLike := count(c.List, isStateLike); {
		case c.members == nil || c.Other == "" && !slices.ContainsFunc(c.List, func(a *array.Array) bool { return a.Len() > 1 }):
			continue
		case (stateLike > 1 || stateLike == 1 && group.numbered) && 2*stateLike >= len(c.List), group.numbered && c.isVectors() && c.fits(asked):
			likely = append(likely, c)
			for _, name := range c.members {
				taken[name] = true
			}
		case group.numbered && !slices.ContainsFunc(group.members, func(v array.Variable) bool { return candidate{Variable: v}.fits(asked) }):
			possible = append(possible, c)
			for _, name := range c.members {
				taken[name] = true
			}
		case c.isVectors() && c.fits(asked):
			possible = append(possible, c)
		}
	}
	for _, v := range variables {
		switch c := (candidate{Variable: v}); {
		case taken[v.Name] || v.Other != "" || v.Array != nil && len(v.Array.Squeezed().Shape) < 2:
		case c.fits(asked):
			likely = append(likely, c)
		default:
			possible = append(possible, c)
		}
	}
	return likely, possible
}

func count(arrays []*array.Array, test func(*array.Array) bool) (n int) {
	for _, a := range arrays {
		if test(a) {
			n++
		}
	}
	return n
}

func isVector(a *array.Array) bool { return len(a.Squeezed().Shape) < 2 }

func (c candidate) isVectors() bool { return count(c.List, isVector) == len(c.List) }

// fits judges a candidate without diagonalising it. Any stack of square matrices
// fits, so that one with a defect is refused and not passed over for another array.
func (c candidate) fits(asked layout) bool {
	if len(c.List) > 1 && !c.isVectors() {
		return count(c.List, isStateLike) > 0
	}
	r := best(c.readings(asked))
	return r.misfit == nil && (r.layout != states || r.matrix == nil)
}

func (c candidate) readings(asked layout) []reading {
	switch {
	case c.Other != "":
		return []reading{{misfit: fmt.Errorf("it holds %s", c.Other)}}
	case c.Array != nil:
		return arrayReadings(c.Array, asked)
	case len(c.List) == 1 && !isVector(c.List[0]):
		return arrayReadings(c.List[0], asked)
	}
	stack, err := c.stack()
	if err != nil {
		return []reading{{misfit: err}}
	}
	var readings []reading
	switch {
	case len(stack.Shape) == 3:
		readings = []reading{stackReading(stack, states)}
	case asked != "":
		readings = arrayReadings(stack, asked)
	default:
		m := newMatrix(stack, nil)
		readings = []reading{m.read(rows, false), m.read(kets, true)}
	}
	if len(c.members) > 0 && !strings.HasPrefix(c.members[0], "arr_") && !asked.isTransposed() {
		for i := range readings {
			readings[i].labels = c.members
		}
	}
	return readings
}

// listing names the first few variables and says what they are.
func listing(variables []array.Variable) string {
	const most = 8
	var items []string
	for _, v := range variables[:min(most, len(variables))] {
		what, _, _ := strings.Cut(v.Describe(), ":")
		item := fmt.Sprintf("%.60q (%s)", v.Name, what)
		if what == array.NotRead {
			item = fmt.Sprintf("%.60q", v.Name)
		}
		items = append(items, item)
	}
	if len(variables) > most {
		items = append(items, fmt.Sprintf("%d more", len(variables)-most))
	}
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return items[0]
}
