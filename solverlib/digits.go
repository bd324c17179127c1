package solverlib

import (
	"math"
	"strconv"
	"strings"
)

// ProvenDigits writes value with only the digits that the bracket [lower, upper]
// proves: every number in the bracket is within one unit of the last digit shown.
// It shows at most 15 significant digits, and "∞" for an infinite value. If the
// bracket does not prove even the units, it writes the bracket instead.
func ProvenDigits(value, lower, upper float64) string {
	if math.IsInf(lower, 1) {
		return "∞"
	}
	most := 15
	if size := math.Abs(value); size >= 1 && !math.IsInf(size, 0) {
		most = max(0, 14-int(math.Log10(size)))
	}
	for decimals := most; decimals >= 0; decimals-- {
		text := strconv.FormatFloat(value, 'f', decimals, 64)
		shown, _ := strconv.ParseFloat(text, 64)
		if unit := math.Pow10(-decimals); shown-lower <= unit && upper-shown <= unit {
			if shown == 0 {
				return strings.TrimPrefix(text, "-")
			}
			return text
		}
	}
	return "[" + outward(lower, math.Floor) + ", " + outward(upper, math.Ceil) + "]"
}

// outward writes an end of a wide bracket to three decimals, rounded away from its inside.
func outward(end float64, round func(float64) float64) string {
	return strings.Replace(strconv.FormatFloat(round(end*1000)/1000, 'f', -1, 64), "+Inf", "∞", 1)
}
