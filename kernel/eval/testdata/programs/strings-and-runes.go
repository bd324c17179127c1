package main

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

type Name string

func main() {
	s := "a\xffρ世😀"
	for i, r := range s {
		fmt.Print(i, ":", r, " ")
	}
	r, invalid := 'ρ', rune(-1)
	fmt.Println([]rune(s), []byte(s[:3]), string(r), string(invalid), string([]rune{72, r}))
	b := append([]byte("x"), s[2:4]...)
	n := copy(b, "QR")
	fmt.Printf("%d %q %x %U %5s|%-5s|\n", n, b, s, r, "ρ", "σ")
	name := Name("ket")
	name += "s"
	fmt.Printf("%T %v %T %v\n", name[1:], name < "kf", name[0], []byte(name))
	fmt.Println(strings.Fields(" a  b "), strings.EqualFold("Σ", "σ"), utf8.RuneCountInString(s), unicode.Is(unicode.Greek, r))
	var out strings.Builder
	for part := range strings.SplitSeq("a,b,c", ",") {
		fmt.Fprintf(&out, "<%s>", part)
	}
	fmt.Println(out.String(), strings.TrimFunc("12ab3", unicode.IsDigit))
}
