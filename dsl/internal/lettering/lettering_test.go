package lettering

import (
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"

	"petz/dsl/internal/tex"
)

func TestEveryCharacterIsSetInAFontThatHasIt(t *testing.T) {
	const label = "aé αβγδεϵζηθϑλμπρϱσφϕχψω ΓΔΘΛΞΠΣΦΨΩ ≤≥≠≈∼≪∈±×·⊗⊕†∞∂∇∑∫√ℓℏ⟨⟩‖→↦−"
	for _, italic := range []bool{false, true} {
		for _, want := range label {
			face, got := faceFor(tex.Node{Rune: want, Italic: italic}, 10)
			if got != want || want != ' ' && ink(face, got).Size().X <= 0 {
				t.Errorf("%q is drawn as %q from %s", want, got, face.Name())
			}
		}
	}
	if _, got := faceFor(tex.Node{Rune: '😀'}, 10); got != '\uFFFD' {
		t.Errorf("a character that a PDF cannot hold is drawn as %q", got)
	}
}

func TestScriptsAreSmallerShiftedAndStacked(t *testing.T) {
	runs, _ := set(nil, tex.Parse(`$E_r^s$`), vg.Point{}, 10)
	base, sub, super := runs[0], runs[1], runs[2]
	if sub.at.Y >= 0 || super.at.Y <= 0 || sub.face.Font.Size >= base.face.Font.Size || super.at.X-sub.at.X > 1 {
		t.Errorf("the subscript is at %v and the superscript at %v", sub.at, super.at)
	}
}

func TestWrap(t *testing.T) {
	style := Style(10)
	if got := Wrap("the rate $R + S + T$ in nats", style, 50); got != "the rate\n$R + S + T$\nin nats" {
		t.Errorf("wrapped as %q", got)
	}
	lines := strings.Split(Wrap(strings.Repeat("x", 10_000), style, 50), "\n")
	if len(lines) != mostLines || style.Width(lines[0]) > 50 || !strings.HasSuffix(lines[mostLines-1], "…") {
		t.Errorf("a long word is wrapped as %q", lines)
	}
}
