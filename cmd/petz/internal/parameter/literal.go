package parameter

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"regexp"
	"strconv"
	"strings"
)

// Probe is a cell that prints what Assignment needs to know of the parameter: its
// type and its value in Go syntax. Only running code can tell the type of x := f().
func (d Declaration) Probe() string {
	// Under another name, since a notebook may call a variable fmt.
	return `import _fmt "fmt"; _fmt.Printf("%T\n%#[1]v", ` + d.Name + ")"
}

// Assignment is the statement that gives the parameter a new value. probed is what
// the probe printed.
func (d Declaration) Assignment(probed, value string) (string, error) {
	declared, current, _ := strings.Cut(probed, "\n")
	text, err := literal(underlying(declared, current), value)
	switch {
	case err != nil:
		return "", fmt.Errorf("the parameter %s has the type %s, and %w", d.Name, declared, err)
	case d.IsConstant:
		return "const " + d.Name + d.written + " = " + text, nil
	}
	return d.Name + " = " + text, nil
}

// underlying tells a named type's kind from how a value of it is written. A number
// is left for the compiler to fit to the type.
func underlying(declared, current string) string {
	_, notNumber := strconv.ParseFloat(current, 64)
	switch {
	case !strings.Contains(declared, ".") || strings.HasPrefix(declared, "["):
		return declared
	case strings.HasPrefix(current, `"`):
		return "string"
	case current == "true" || current == "false":
		return "bool"
	case notNumber == nil:
		return "float64"
	}
	return declared
}

var (
	integerType = regexp.MustCompile(`^(u?)int(8|16|32|64|)$`)
	wholeNumber = regexp.MustCompile(`^[-+]?\d+(\.\d*)?([eE]\+?\d{1,2})?$`)
	errNoSyntax = errors.New("only numbers, strings, booleans and slices of them can be set")
)

func literal(goType, value string) (string, error) {
	if element, isSlice := strings.CutPrefix(goType, "[]"); isSlice {
		return sliceLiteral(element, value)
	}
	trimmed := strings.TrimSpace(value)
	switch goType {
	case "string":
		return strconv.Quote(value), nil
	case "bool":
		if b, err := strconv.ParseBool(trimmed); err == nil {
			return strconv.FormatBool(b), nil
		}
		return "", fmt.Errorf("%q is neither true nor false", value)
	case "float64", "float32":
		return floatLiteral(trimmed)
	case "complex128", "complex64":
		z, err := strconv.ParseComplex(strings.NewReplacer("j", "i", " ", "").Replace(trimmed), 128)
		if err != nil || cmplx.IsNaN(z) || cmplx.IsInf(z) {
			return "", fmt.Errorf("%q is not a complex number such as 1+2i", value)
		}
		return strconv.FormatComplex(z, 'g', -1, 128), nil
	}
	if match := integerType.FindStringSubmatch(goType); match != nil {
		return integerLiteral(trimmed, match[1] == "u", match[2])
	}
	return "", errNoSyntax
}

func floatLiteral(value string) (string, error) {
	above, below, isFraction := strings.Cut(value, "/")
	if !isFraction {
		below = "1"
	}
	p, errP := strconv.ParseFloat(above, 64)
	q, errQ := strconv.ParseFloat(below, 64)
	if errP != nil || errQ != nil || !(math.Abs(p/q) <= math.MaxFloat64) {
		return "", fmt.Errorf("%q is not a finite number", value)
	}
	text := strconv.FormatFloat(p/q, 'g', -1, 64)
	if !strings.ContainsAny(text, ".e") { // an untyped constant must stay a float
		text += ".0"
	}
	return text, nil
}

// integerLiteral reads decimal only, so that the 010 of a job array is ten.
func integerLiteral(value string, unsigned bool, size string) (string, error) {
	exact := new(big.Rat)
	if wholeNumber.MatchString(value) {
		exact.SetString(value)
	}
	if !wholeNumber.MatchString(value) || !exact.IsInt() {
		return "", fmt.Errorf("%q is not a whole number", value)
	}
	text := exact.Num().String()
	bits, _ := strconv.Atoi(size) // 0 stands for int
	_, err := strconv.ParseInt(text, 10, bits)
	if unsigned {
		_, err = strconv.ParseUint(text, 10, bits)
	}
	if err != nil {
		return "", fmt.Errorf("%s is out of its range", value)
	}
	return text, nil
}

func sliceLiteral(element, value string) (string, error) {
	if _, err := literal(strings.ReplaceAll(element, "[]", ""), "0"); errors.Is(err, errNoSyntax) {
		return "", err
	}
	items := listItems(strings.TrimSpace(value))
	for i, item := range items {
		text, err := literal(element, item)
		if err != nil {
			return "", err
		}
		items[i] = strings.TrimPrefix(text, element) // an inner slice needs no type
	}
	return "[]" + element + "{" + strings.Join(items, ", ") + "}", nil
}

// listItems reads a JSON list, or items between commas with or without brackets.
func listItems(value string) (items []string) {
	var raw []json.RawMessage
	if strings.HasPrefix(value, "[") && json.Unmarshal([]byte(value), &raw) == nil {
		for _, message := range raw {
			item := string(message)
			_ = json.Unmarshal(message, &item) // only a string is changed, to lose its quotes
			items = append(items, item)
		}
		return items
	}
	if strings.HasPrefix(value, "[") && strings.HasSuffix(value, "]") {
		value = value[1 : len(value)-1]
	}
	if value == "" {
		return nil
	}
	for item := range strings.SplitSeq(value, ",") {
		items = append(items, strings.TrimSpace(item))
	}
	return items
}
