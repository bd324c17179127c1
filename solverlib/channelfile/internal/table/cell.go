package table

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/width"
)

type kind uint8

const (
	empty kind = iota
	text
	number
	broken // stands where a number should: NaN, #DIV/0!, 0.5x
)

type style uint8

const (
	integer    style = 1 << iota // written with digits alone
	zeroPadded                   // like the bit string 01
	decimalPoint
	decimalComma
	grouped // like 1,234, where the comma could mark thousands
	fraction
	percent
)

// A cell is a field without its text, which a large table has no room for.
type cell struct {
	value  float64
	digits Digits
	kind   kind
	style  style
}

func (c cell) isValue() bool { return c.kind == number || c.kind == broken }

// Digits is how finely numbers are written: the most decimal places of any, and the
// most significant digits of any.
type Digits struct{ Decimals, Significant int16 }

// Merge gives the digits of two sets of numbers together.
func (d Digits) Merge(other Digits) Digits {
	return Digits{max(d.Decimals, other.Decimals), max(d.Significant, other.Significant)}
}

// DigitsOf gives the digits of the shortest decimal that reads back as x.
func DigitsOf(x float64, bits int) Digits {
	c, _ := parseDecimal(strconv.FormatFloat(x, 'g', -1, bits))
	return c.digits
}

var (
	missing       = regexp.MustCompile(`(?i)^([+-]?(nan|inf|infinity|∞)|n/?a|null|#[A-Z/0]+[!?]|#N/A|#NV|#{4,}|Err:\d+)$`)
	spoiltNumber  = regexp.MustCompile(`^[-+(\[~≈<>]*\d*[.,]\d+([^.\d].*)?$|^\d+/0$`)
	groupedNumber = regexp.MustCompile(`^[+-]?[1-9]\d{0,2},\d{3}$`)
	typography    = strings.NewReplacer("−", "-", "–", "-", "⁄", "/")
)

func parseCell(field string) cell {
	if field == "" {
		return cell{}
	}
	if c, ok := parseDecimal(field); ok {
		return c
	}
	if utf8.RuneCountInString(field) != len(field) {
		field = typography.Replace(width.Narrow.String(field))
	}
	if c, ok := parseNumber(field); ok {
		return c
	}
	if missing.MatchString(field) || spoiltNumber.MatchString(field) {
		return cell{kind: broken}
	}
	return cell{kind: text}
}

// parseNumber reads a decimal, a percentage or a fraction.
func parseNumber(field string) (cell, bool) {
	if share, ok := strings.CutSuffix(field, "%"); ok {
		c, ok := parseDecimal(strings.TrimSpace(share))
		c.value /= 100
		c.digits.Decimals += 2
		c.style = c.style&^integer | percent
		return c, ok
	}
	if above, below, ok := strings.Cut(field, "/"); ok {
		p, okP := parseDecimal(strings.TrimSpace(above))
		q, okQ := parseDecimal(strings.TrimSpace(below))
		value := p.value / q.value
		return cell{value: value, kind: number, style: fraction}, okP && okQ && math.Abs(value) <= math.MaxFloat64
	}
	return parseDecimal(field)
}

// parseDecimal reads a number with a decimal point or comma, and perhaps an exponent.
func parseDecimal(field string) (cell, bool) {
	c := cell{kind: number, style: integer}
	decimals, significant, plain := 0, 0, field
scan:
	for i := 0; i < len(field); i++ {
		switch b, marked := field[i], c.style&integer == 0; {
		case b >= '0' && b <= '9':
			if significant > 0 || b != '0' {
				significant++
			}
			if marked {
				decimals++
			}
		case b == '.' && !marked:
			c.style = decimalPoint
		case b == ',' && !marked && i > 0 && i < len(field)-1:
			c.style, plain = decimalComma, field[:i]+"."+field[i+1:]
			if len(field)-i == 4 && groupedNumber.MatchString(field) {
				c.style |= grouped
			}
		case (b == '-' || b == '+') && i == 0:
		case b == 'e' || b == 'E' || (b == 'd' || b == 'D') && marked: // Fortran writes 1.0D-3
			exponent, err := strconv.ParseInt(field[i+1:], 10, 16)
			if err != nil {
				return cell{}, false
			}
			if b == 'd' || b == 'D' {
				plain = plain[:i] + "e" + plain[i+1:]
			}
			decimals -= int(exponent)
			c.style &^= integer
			break scan
		default:
			return cell{}, false
		}
	}
	if c.style == integer && len(field) > 1 && field[0] == '0' {
		c.style |= zeroPadded
	}
	if c.style&integer != 0 || significant == 0 && strings.ContainsAny(field, "eE") {
		decimals = 0
	}
	c.digits = Digits{int16(min(max(decimals, 0), 400)), int16(min(significant, 400))}
	var err error
	c.value, err = strconv.ParseFloat(plain, 64)
	return c, err == nil
}
