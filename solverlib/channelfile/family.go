package channelfile

import (
	"cmp"
	"fmt"
	"math/cmplx"
	"regexp"
	"slices"
	"strconv"

	"petz/solverlib/channelfile/internal/array"
)

var numbered = regexp.MustCompile(`^(.*?)(\d+)(\D*)$`)

// A group is variables that may be one letter each.
type group struct {
	pattern  string
	numbered bool
	members  []array.Variable
}

// groups collects names that differ in a number, and then the rest by their shape.
func groups(variables []array.Variable) []group {
	patternOf := func(v array.Variable) string { return numbered.ReplaceAllString(v.Name, "$1*$3") }
	sizes, index := map[string]int{}, map[string]int{}
	for _, v := range variables {
		sizes[patternOf(v)]++
	}
	var all []group
	for _, v := range variables {
		g := group{pattern: patternOf(v), numbered: true}
		key := g.pattern
		if sizes[key] < 2 {
			if v.Array == nil || v.Array.Len() < 2 {
				continue
			}
			g, key = group{pattern: "*"}, "\x00"+v.Array.Squeezed().Describe()
		}
		if _, ok := index[key]; !ok {
			index[key], all = len(all), append(all, g)
		}
		all[index[key]].members = append(all[index[key]].members, v)
	}
	return slices.DeleteFunc(all, func(g group) bool { return len(g.members) < 2 })
}

// family takes each variable as a letter: in the order of their numbers if all have
// one, and otherwise as they stand in the file.
func family(pattern string, members []array.Variable) candidate {
	c := candidate{Variable: array.Variable{Name: pattern}}
	numbers := map[string]int{}
	for _, v := range members {
		if match := numbered.FindStringSubmatch(v.Name); match != nil {
			numbers[v.Name], _ = strconv.Atoi(match[2])
		}
	}
	if len(numbers) == len(members) {
		slices.SortStableFunc(members, func(a, b array.Variable) int { return cmp.Compare(numbers[a.Name], numbers[b.Name]) })
	}
	for i, v := range members {
		if v.Array == nil { // leaving it out would drop a letter
			c.Other = fmt.Sprintf("%.60q, which is %s", v.Name, v.Describe())
			continue
		}
		c.List, c.members = append(c.List, v.Array), append(c.members, v.Name)
		if i > 0 && len(numbers) == len(members) && numbers[v.Name] > numbers[members[i-1].Name]+1 && c.notes == nil {
			c.notes = []string{fmt.Sprintf("the numbering of the letters jumps from %q to %q", members[i-1].Name, v.Name)}
		}
	}
	if len(numbers) < len(members) {
		c.notes = []string{"each array was read as a letter, in the order of the file"}
	}
	return c
}

// stack joins one array for each letter. Among density matrices, a ket stands for
// its projector.
func (c candidate) stack() (*array.Array, error) {
	n, d, epsilon := len(c.List), 0, 0.0
	for j, a := range c.List {
		shape := append(a.Squeezed().Shape, 1)
		if j == 0 {
			d = shape[0]
		}
		if len(shape) > 3 || len(shape) == 3 && shape[0] != shape[1] || shape[0] != d || d == 0 {
			if j == 0 {
				return nil, fmt.Errorf("letter 0 is %s, neither a ket nor a square matrix", a.Describe())
			}
			return nil, fmt.Errorf("the letters differ in shape: letter %d is %s, and letter 0 is %s", j, a.Describe(), c.List[0].Describe())
		}
		epsilon = max(epsilon, a.Epsilon)
	}
	vectors, shape := c.isVectors(), []int{n, d, d}
	if vectors {
		shape = shape[:2]
	}
	stack, err := array.NewBudget().New(shape, true)
	if err != nil {
		return nil, err
	}
	stack.Epsilon = epsilon
	for j, a := range c.List {
		letter := stack.Complex[j*stack.Len()/n:]
		switch {
		case !isVector(a):
			copy(letter, a.Squeezed().RowMajor(0, 1))
		case vectors:
			for i := range d {
				letter[i] = a.At(i)
			}
		default:
			for i := range d * d {
				letter[i] = a.At(i/d) * cmplx.Conj(a.At(i%d))
			}
		}
	}
	return stack, nil
}
