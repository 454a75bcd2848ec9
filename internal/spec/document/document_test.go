package document

import (
	"strings"
	"testing"

	"gopkg.in/yaml.v3"
)

// scalars lists the values of a tree, with | between them.
func scalars(n *yaml.Node) string {
	if n.Kind == yaml.ScalarNode {
		return n.Value
	}
	var parts []string
	for _, child := range n.Content {
		parts = append(parts, scalars(child))
	}
	return strings.Join(parts, "|")
}

func TestMathematicsSurvivesYAML(t *testing.T) {
	for text, want := range map[string]string{
		`a: "\nu \mu \tau_1 \Lambda \xi \upsilon \rho\,x\_y"`: `a|\nu \mu \tau_1 \Lambda \xi \upsilon \rho\,x\_y`,
		`a: "x\nup\ttop \\nu \u00b5 \x41 \"q\""`:              "a|x\nup\ttop \\nu µ A \"q\"",
		`{a: \frac{b}{c}, d: [S[1], C[1, 2]], e: f\,g}`:       `a|\frac{b}{c}|d|S[1]|C[1, 2]|e|f\,g`,
		"a: [b - c] d\ne: &x [1, 2] # [note]\nf: *x":          "a|[b - c] d|e|1|2|f|1|2",
		`["x[", 1]`:                     "x[|1",
		"is: > 1\nS: - b":               "is|> 1|S|- b",
		"```yaml\na: 1\n```\n":          "a|1",
		"---\n---\na: 1\n---\n# done\n": "a|1",
	} {
		d, fault := Read("x.yaml", []byte(text))
		if fault != nil {
			t.Errorf("%s: %v", text, fault)
		} else if got := scalars(d.Root); got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestPlacesInsideAValue(t *testing.T) {
	d, _ := Read("x.yaml", []byte("a: \"β \\nu\"\nb: >\n  x +\n   y\nc: p\n  q"))
	for _, c := range []struct {
		node, offset int
		want         Pos
	}{{1, 0, Pos{1, 5}}, {1, 3, Pos{1, 8}}, {3, 2, Pos{3, 5}}, {3, 5, Pos{4, 4}}, {5, 2, Pos{6, 3}}, {5, 3, Pos{6, 4}}} {
		if got := d.Inside(d.Root.Content[c.node], c.offset); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
	if got := d.Unfolded(d.Root.Content[5]); got != "p\nq" {
		t.Errorf("got %q", got)
	}
}

func TestAnErrorShowsItsPlace(t *testing.T) {
	d, _ := Read("x.yaml", []byte("a: "+strings.Repeat("x", 200)+"!"))
	lines := strings.Split(d.Errorf(Pos{1, 204}, "no\n%s", "more").Error(), "\n")
	if len(lines) != 3 || lines[0] != "x.yaml:1:204: no more" || strings.Index(lines[1], "!") != strings.Index(lines[2], "^") || len(lines[1]) > widestLine {
		t.Errorf("got %q", lines)
	}
}
