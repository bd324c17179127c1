// Package tex translates between Unicode text and TeX: it escapes text for LaTeX
// documents, and reads the small part of TeX that labels of figures use.
package tex

import (
	"strings"
	"sync"
	"unicode/utf8"
)

// symbolList pairs each character with its command. A character's first command is
// the one that Escape writes.
const symbolList = `αalpha βbeta γgamma δdelta εvarepsilon εepsilon ϵepsilon ζzeta ηeta θtheta
	ϑvartheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon
	φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi
	ΩOmega ≤leq ≤le ≥geq ≥ge ≠neq ≠ne ≈approx ∼sim ≃simeq ≡equiv ∝propto ≪ll ≫gg ∈in ±pm ∓mp
	×times ÷div ·cdot ⊗otimes ⊕oplus ∘circ ⋆star ∗ast †dagger ∞infty ∂partial ∇nabla ∑sum ∏prod
	∫int √surd ℓell ℏhbar ⟨langle ⟩rangle ‖Vert ⊥perp →to →rightarrow ←leftarrow ↔leftrightarrow
	↑uparrow ↓downarrow ⇒Rightarrow ↦mapsto …ldots …dots ⋯cdots ⋮vdots ⋱ddots ′prime`

type symbolTable struct {
	character map[string]rune
	command   map[rune]string
}

var symbols = sync.OnceValue(func() symbolTable {
	table := symbolTable{map[string]rune{}, map[rune]string{}}
	for entry := range strings.FieldsSeq(symbolList) {
		r, size := utf8.DecodeRuneInString(entry)
		name := entry[size:]
		if _, ok := table.character[name]; !ok {
			table.character[name] = r
		}
		if _, ok := table.command[r]; !ok {
			table.command[r] = name
		}
	}
	return table
})

// Unicode's raised and lowered characters, each followed by its ordinary form.
const (
	superscripts = "⁰0¹1²2³3⁴4⁵5⁶6⁷7⁸8⁹9⁺+⁻−⁼=⁽(⁾)ⁿnⁱiᵀTᵅα"
	subscripts   = "₀0₁1₂2₃3₄4₅5₆6₇7₈8₉9₊+₋−₌=₍(₎)ₐaₑeₕhᵢiⱼjₖkₗlₘmₙnₒoₚpᵣrₛsₜtₓx"
)

// script gives the ordinary form of r, and +1 if r is raised, −1 if lowered, or else 0.
func script(r rune) (ordinary rune, level int) {
	if r < utf8.RuneSelf || r == '−' || r == 'α' {
		return r, 0
	}
	if _, after, ok := strings.Cut(superscripts, string(r)); ok {
		ordinary, _ = utf8.DecodeRuneInString(after)
		return ordinary, +1
	}
	if _, after, ok := strings.Cut(subscripts, string(r)); ok {
		ordinary, _ = utf8.DecodeRuneInString(after)
		return ordinary, -1
	}
	return r, 0
}
