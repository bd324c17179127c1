package view

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// A numeral is a number's forms. Its LaTeX is for mathematics mode.
type numeral Text

func (n numeral) text() Text { return Text{n.Plain, n.HTML, "$" + n.LaTeX + "$"} }

// typeset gives the forms of a number as strconv or solverlib.ProvenDigits writes it.
func typeset(plain string) numeral {
	if plain == "NaN" {
		return numeral{plain, plain, `\mathrm{NaN}`}
	}
	plain = strings.NewReplacer("+Inf", "∞", "Inf", "∞").Replace(plain)
	n := numeral{plain, plain, strings.ReplaceAll(plain, "∞", `\infty`)}
	if mantissa, exponent, ok := strings.Cut(plain, "e"); ok {
		power, _ := strconv.Atoi(exponent)
		n.HTML = mantissa + "×10<sup>" + strconv.Itoa(power) + "</sup>"
		n.LaTeX = mantissa + `\times 10^{` + strconv.Itoa(power) + "}"
	}
	n.HTML = strings.ReplaceAll(n.HTML, "-", "−")
	return n
}

func realNumeral(x float64, digits int) numeral {
	if x == 0 {
		x = 0 // not −0
	}
	return typeset(strconv.FormatFloat(x, 'g', digits, 64))
}

// padded keeps the final zeros of a rounded number, so that a column's digits line up.
// A number that needs no rounding, such as 0.5, stays short.
func padded(x float64, digits int) numeral {
	short := realNumeral(x, digits)
	if shown, err := strconv.ParseFloat(short.Plain, 64); err != nil || !(math.Abs(shown-x) > 1e-15*math.Abs(x)) {
		return short
	}
	full := strings.Replace(fmt.Sprintf("%#.*g", digits, x), ".e", "e", 1)
	return typeset(strings.TrimSuffix(full, "."))
}

func complexNumeral(z complex128, digits int) numeral {
	if imag(z) == 0 {
		return realNumeral(real(z), digits)
	}
	unit := Text{"i", "i", `\,i`}
	if real(z) == 0 {
		return numeral(line(Text(realNumeral(imag(z), digits)), unit))
	}
	sign := Text{"+", " + ", "+"}
	if imag(z) < 0 {
		sign = Text{"-", " − ", "-"}
	}
	return numeral(line(Text(realNumeral(real(z), digits)), sign, Text(realNumeral(math.Abs(imag(z)), digits)), unit))
}

func number(x float64, digits int) Text { return realNumeral(x, digits).text() }

// outward writes x to this many decimals, rounded exactly: down if direction is −1, up if +1.
func outward(x float64, decimals, direction int) string {
	exact := new(big.Rat).SetFloat64(x)
	if exact == nil || x == 0 {
		return realNumeral(x, 1).Plain
	}
	rounded, _ := new(big.Rat).SetString(exact.FloatString(decimals))
	if rounded.Cmp(exact) == -direction {
		unit, _ := new(big.Rat).SetString(strconv.Itoa(direction) + "e-" + strconv.Itoa(decimals))
		rounded.Add(rounded, unit)
	}
	return rounded.FloatString(decimals)
}

// Bracket writes an interval that contains [lower, upper], with digits enough to tell its ends apart.
func Bracket(lower, upper float64) string {
	decimals := 6
	if width := upper - lower; width >= 0 && !math.IsInf(width, 0) {
		decimals = min(max(int(math.Ceil(-math.Log10(max(width, 1e-20))))+1, 3), 16)
	}
	return "[" + outward(lower, decimals, -1) + ", " + outward(upper, decimals, +1) + "]"
}

// count writes a number of things, such as "1 letter" or "3 letters".
func count(n int, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return strconv.Itoa(n) + " " + thing
}
