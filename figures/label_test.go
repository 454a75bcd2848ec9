package figures

import (
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// describe marks italic characters with /, raised ones with ^ and lowered ones with _.
func describe(chars []char) string {
	var b strings.Builder
	for _, c := range chars {
		mark := "_"
		if c.rise > 0 {
			mark = "^"
		}
		b.WriteString(strings.Repeat(mark, c.depth))
		if c.font == italic() {
			b.WriteString("/")
		}
		b.WriteRune(c.r)
	}
	return b.String()
}

func TestMarkup(t *testing.T) {
	for markup, want := range map[string]string{
		"$β_{h}$ = 0.05": "/β_/h = 0.05",
		"2.4×10$^{−5}$":  "2.4×10^−^5",
		"$Λx_{i_{2}}y$":  "Λ/x_/i__2/y",
		"a_{b}":          "a_{b}",
		`$\$\_{\}$`:      "$_{}",
		"costs $5":       "costs $5",
		"$x_{a":          "$x_{a",
		"10⁻⁵ Sₕ ℛ₀":     "10^−^5 S_h R_0",
		"漢\b\u202e\tx":   "□□□ x",
	} {
		if got := describe(set(markup, 20)); got != want {
			t.Errorf("%q: got %s, want %s", markup, got, want)
		}
	}
}

func TestScriptsStack(t *testing.T) {
	c := set("$R_{0}^{2}x$", 20)
	if c[2].x >= c[1].right || c[3].x < max(c[1].right, c[2].right) {
		t.Errorf("got %+v", c)
	}
}

var markup = rapid.StringOf(rapid.RuneFrom([]rune(`$$\{}{}_^ aWβ1/`)))

func TestLiteralShowsTextAsTyped(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := markup.Draw(t, "s")
		if outside, inside := describe(set(Literal(s), 20)), plain("$"+Literal(s)+"$"); outside != s || inside != s {
			t.Errorf("got %q, and between dollar signs %q", outside, inside)
		}
	})
}

func TestLabelsKeepToTheirRoom(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := rapid.OneOf(markup, rapid.String()).Draw(t, "s")
		l := newLabel(s, 20, 90, 2)
		if l.w > 90 || len(l.lines) > 2 {
			t.Errorf("got %d lines, %g wide", len(l.lines), l.w)
		}
		var shown string
		for _, line := range l.lines {
			shown += textOf(line.chars)
		}
		if squeeze := strings.NewReplacer(" ", "").Replace; squeeze(shown) != squeeze(plain(s)) && !strings.HasSuffix(shown, "…") {
			t.Errorf("%q lost text without an ellipsis", shown)
		}
	})
}
