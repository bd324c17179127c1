package tex

import (
	"flag"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func init() { _ = flag.Set("rapid.seed", "1") }

func TestLabels(t *testing.T) {
	for label, want := range map[string]string{
		`rate_1 (nats)`:               "rate_1 (nats)",
		`$\alpha$ and $\Gamma$`:       "α and Γ",
		`$E_r^{\mathrm{sp}}(R)$`:      "E_r^sp(R)",
		`$10^{-9}$`:                   "10^(−9)",
		`10⁻⁹ and C₁`:                 "10^(−9) and C_1",
		`$\frac{1-\alpha}{2\alpha}$`:  "(1−α)/(2α)",
		`$\sqrt{2}$, $\sqrt{2x}$`:     "√2, √(2x)",
		`$\langle\psi|\phi\rangle$`:   "⟨ψ|ϕ⟩",
		`costs $5`:                    "costs $5",
		`\$5 and \$6`:                 "$5 and $6",
		`$\nosuch x$`:                 `\nosuch x`,
		`$\left(\log n\right)/T^{2$`:  "(log n)/T^2",
		`$\text{one-shot}$ $\bar{n}$`: "one-shot n\u0304",
	} {
		if got := Plain(label); got != want {
			t.Errorf("%s reads as %q, want %q", label, got, want)
		}
	}
}

func TestOnlyVariablesSlant(t *testing.T) {
	slants := ""
	for _, n := range Parse(`a $x\alpha\Gamma2\log\mathrm{d}R$`) {
		if n.Italic {
			slants += string(n.Rune)
		}
	}
	if slants != "xαR" {
		t.Errorf("%q slant, want xαR", slants)
	}
}

func TestLiteralTextStaysAsTyped(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.SampledFrom([]rune(`$\{}_^ aα`))).Draw(t, "text")
		Parse(text) // must return, whatever the markup
		if got := Plain(Literal(text)); got != text {
			t.Fatalf("%q became %q", text, got)
		}
	})
}

func TestDeepNestingIsCutOff(t *testing.T) {
	if got := Plain("$" + strings.Repeat("{", 100_000) + "x$"); !strings.HasSuffix(got, "{x") {
		t.Errorf("the label ends in %q", got[max(0, len(got)-10):])
	}
}

func TestEscape(t *testing.T) {
	for text, want := range map[string]string{
		`50% & $x_1$ #{a}`: `50\% \& \$x\_1\$ \#\{a\}`,
		`\input{x}~^`:      `\textbackslash{}input\{x\}\textasciitilde{}\textasciicircum{}`,
		"[a]\n--<b>":       `{[}a{]} -{}-\textless{}b\textgreater{}`,
		"α ≤ C₁² Rényi":    `\ensuremath{\alpha} \ensuremath{\leq} C\textsubscript{1}\textsuperscript{2} Rényi`,
	} {
		if got := Escape(text); got != want {
			t.Errorf("Escape(%q) = %s, want %s", text, got, want)
		}
	}
}
