package assist

import (
	"slices"
	"strings"

	"petz/kernel/cell"
)

// letters pairs LaTeX's names with the letters that Go allows in a name.
const letters = `alpha α beta β gamma γ delta δ epsilon ε zeta ζ eta η theta θ iota ι kappa κ lambda λ mu μ
	nu ν xi ξ omicron ο pi π rho ρ sigma σ tau τ upsilon υ phi φ chi χ psi ψ omega ω
	varepsilon ε vartheta ϑ varkappa ϰ varpi ϖ varrho ϱ varsigma ς varphi φ
	Alpha Α Beta Β Gamma Γ Delta Δ Epsilon Ε Zeta Ζ Eta Η Theta Θ Iota Ι Kappa Κ Lambda Λ Mu Μ
	Nu Ν Xi Ξ Omicron Ο Pi Π Rho Ρ Sigma Σ Tau Τ Upsilon Υ Phi Φ Chi Χ Psi Ψ Omega Ω
	hbar ħ ell ℓ aleph ℵ`

// greek lists the letters whose names begin with prefix, or the one that it names.
func greek(prefix string) []cell.Match {
	var matches []cell.Match
	for pair := range slices.Chunk(strings.Fields(letters), 2) {
		match := cell.Match{Text: pair[1], Kind: "text", Signature: `\` + pair[0]}
		if pair[0] == prefix {
			return []cell.Match{match}
		}
		if strings.HasPrefix(pair[0], prefix) {
			matches = append(matches, match)
		}
	}
	return matches
}
