package matlab

import (
	"bytes"
	"fmt"

	"petz/solverlib/channelfile/internal/array"
)

// The classes of array. Those from double to uint64 are dense and numeric.
const (
	classCell   = 1
	classStruct = 2
	classChar   = 4
	classSparse = 5
	classDouble = 6
	classSingle = 7
	classUint64 = 15
	classOpaque = 17 // strings, tables and other objects, which have no shape

	flagLogical = 1 << 9
	flagComplex = 1 << 11

	maxDepth = 16
	maxRank  = 32
)

// A heading is what a matrix element says before its contents.
type heading struct {
	name                 string
	class                byte
	isComplex, isLogical bool
	shape                []int
}

func (d *decoder) heading(e element) (h heading, err error) {
	if e.kind != miMatrix {
		return h, damaged("something other than an array stands where one should")
	}
	if e.N == 0 { // an empty cell
		return h, nil
	}
	flags, err := d.text(e)
	if err != nil {
		return h, err
	}
	if len(flags) != 8 {
		return h, damaged("an array has no flags")
	}
	word := d.order.Uint32(flags)
	h.class, h.isComplex, h.isLogical = byte(word), word&flagComplex != 0, word&flagLogical != 0
	if h.class != classOpaque {
		sizes, err := d.text(e)
		if err != nil {
			return h, err
		}
		if len(sizes)%4 != 0 || len(sizes) < 8 || len(sizes) > 4*maxRank {
			return h, damaged("an array has no shape")
		}
		for ; len(sizes) > 0; sizes = sizes[4:] {
			h.shape = append(h.shape, int(int32(d.order.Uint32(sizes))))
		}
	}
	name, err := d.text(e)
	h.name = string(name)
	return h, err
}

// contents gives one variable, or several for a struct.
func (d *decoder) contents(e element, h heading, depth int) ([]array.Variable, error) {
	v := array.Variable{Name: h.name}
	err := d.budget.Reserve(0)
	switch {
	case err != nil:
	case h.class == 0 || array.Count(h.shape) == 0:
		v.Other = "an empty array"
	case depth > maxDepth:
		v.Other = "nested too deeply"
	case h.class == classStruct:
		return d.fields(e, h, depth)
	case h.class == classCell:
		return d.cells(e, h, depth)
	case h.class == classSparse:
		v.Array, err = d.sparse(e, h)
	case h.class >= classDouble && h.class <= classUint64:
		v.Array, err = d.dense(e, h)
	case h.class == classChar:
		v.Other = "text"
	default:
		v.Other = "a MATLAB object: save a plain array of numbers"
	}
	return []array.Variable{v}, err
}

func (d *decoder) child(parent element, name string, depth int) ([]array.Variable, error) {
	e, err := d.next(parent.LimitedReader)
	if err != nil {
		return nil, err
	}
	h, err := d.heading(e)
	if err != nil {
		return nil, err
	}
	h.name = name
	variables, err := d.contents(e, h, depth+1)
	if err != nil {
		return nil, err
	}
	return variables, e.skip()
}

func (d *decoder) cells(e element, h heading, depth int) ([]array.Variable, error) {
	count := array.Count(h.shape)
	if !(8*count <= float64(e.N)) {
		return nil, fmt.Errorf("%w: it promises %g cells, more than it holds", errTruncated, count)
	}
	list := array.Variable{Name: h.name}
	for i := range int(count) {
		found, err := d.child(e, "", depth)
		if err != nil {
			return nil, err
		}
		extend(&list, found, fmt.Sprintf("a cell array whose cell %d", i+1))
	}
	return []array.Variable{list}, nil
}

// extend adds an array to a list. Anything else spoils the list, since leaving it
// out would drop a letter.
func extend(list *array.Variable, found []array.Variable, where string) {
	switch {
	case list.Other != "":
	case len(found) == 1 && found[0].Array != nil && found[0].Name == "":
		list.List = append(list.List, found[0].Array)
	case len(found) == 1 && found[0].Other != "" && found[0].Name == "":
		list.List, list.Other = nil, fmt.Sprintf("%s is %.60s", where, found[0].Other)
	default:
		list.List, list.Other = nil, where+" is not a plain array"
	}
}

// fields gives a variable for each field. In a struct array, each is the list of
// that field's values.
func (d *decoder) fields(e element, h heading, depth int) ([]array.Variable, error) {
	names, err := d.fieldNames(e)
	if err != nil {
		return nil, err
	}
	if len(names) == 0 {
		return []array.Variable{{Name: h.name, Other: "an empty struct"}}, nil
	}
	count := array.Count(h.shape)
	if !(8*count*float64(len(names)) <= float64(e.N)) {
		return nil, fmt.Errorf("%w: it promises %g structs, more than it holds", errTruncated, count)
	}
	var variables []array.Variable
	for f, name := range names {
		if count > 1 {
			variables = append(variables, array.Variable{})
			variables[f].Name = h.name + "." + name
			continue
		}
		found, err := d.child(e, h.name+"."+name, depth)
		if err != nil {
			return nil, err
		}
		variables = append(variables, found...)
	}
	for i := 0; count > 1 && i < int(count); i++ {
		for f := range names {
			found, err := d.child(e, "", depth)
			if err != nil {
				return nil, err
			}
			extend(&variables[f], found, fmt.Sprintf("a field that in struct %d", i+1))
		}
	}
	return variables, nil
}

func (d *decoder) fieldNames(e element) ([]string, error) {
	width, err := d.text(e)
	if err != nil {
		return nil, err
	}
	packed, err := d.text(e)
	if err != nil || len(packed) == 0 {
		return nil, err
	}
	if len(width) != 4 || d.order.Uint32(width) == 0 || len(packed)%int(d.order.Uint32(width)) != 0 {
		return nil, damaged("a struct has no field names")
	}
	var names []string
	for size := int(d.order.Uint32(width)); len(packed) > 0; packed = packed[size:] {
		name, _, _ := bytes.Cut(packed[:min(size, 256)], []byte{0})
		names = append(names, string(name))
	}
	return names, nil
}
