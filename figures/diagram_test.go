package figures

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// tidy lays a diagram out, and fails if a box or a label lies on anything else.
func tidy(t *testing.T, d Diagram) *chart {
	t.Helper()
	laid, err := d.layout(pageWidth)
	if err != nil {
		t.Fatal(err)
	}
	c := laid.(*chart)
	taken := slices.Clone(c.boxes)
	for i, r := range c.routes {
		if r.caption == nil {
			continue
		}
		taken = append(taken, r.caption.box)
		if j := slices.IndexFunc(c.routes, func(s route) bool { return enters(s.line, r.caption.box) }); j >= 0 {
			t.Errorf("arrow %d runs through the label of arrow %d", j, i)
		}
	}
	for i, r := range taken {
		if slices.ContainsFunc(taken[:i], func(s rect) bool { return overlap(r, s) }) {
			t.Errorf("%v overlaps a box or a label", r)
		}
	}
	return c
}

func TestUsualModelsAreTidy(t *testing.T) {
	for name, d := range diagrams() {
		t.Run(name, func(t *testing.T) {
			c := tidy(t, d)
			if len(c.key) > 0 {
				t.Errorf("%d labels found no room", len(c.key))
			}
			for i, a := range d.Arrows {
				l := c.routes[i].line
				if slices.ContainsFunc(c.boxes, func(b rect) bool { return enters(l, grow(b, -5)) }) {
					t.Errorf("arrow %d runs through a box", i)
				}
				if a.From >= 0 && !contains(grow(c.boxes[a.From], 1), l[0]) ||
					a.To >= 0 && !a.Influence && !contains(grow(c.boxes[a.To], 3), l[len(l)-1]) {
					t.Errorf("arrow %d does not join its boxes", i)
				}
			}
		})
	}
}

func TestArrangements(t *testing.T) {
	for name, want := range map[string]string{
		"seirs":          "[{0 0} {1 0} {2 0} {3 0}]",
		"vector":         "[{0 0} {1 0} {2 0} {0 1} {1 1}]",
		"ages":           "[{0 0} {1 0} {0 1} {1 1}]",
		"tb":             "[{0 0} {1 0} {2 0} {3 0} {0 1} {1 1} {2 1} {3 1} {1.5 0.5}]",
		"tb-interleaved": "[{0 0} {0 1} {1 0} {1 1} {2 0} {2 1} {3 0} {3 1} {1.5 0.5}]",
	} {
		if got := fmt.Sprint(tidy(t, diagrams()[name]).cells); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func tangle(random *rand.Rand, nodes, arrows int) (d Diagram) {
	for i := range nodes {
		d.Nodes = append(d.Nodes, Node{fmt.Sprintf("$X_{%d}$", i), random.IntN(2) == 0})
	}
	for i := range arrows {
		a := Arrow{random.IntN(nodes), random.IntN(nodes+1) - 1, fmt.Sprintf("$k_{%d}$", i), random.IntN(8) == 0}
		if random.IntN(2) == 0 {
			a.From, a.To = a.To, a.From
		}
		d.Arrows = append(d.Arrows, a)
	}
	return d
}

func TestTanglesLoseNoLabel(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, nodes := range []int{1, 1, 2, 2, 3, 3, 4, 5, 6, 7, 8, 10, 12, 16, maxNodes} {
		d := tangle(random, nodes, 2*nodes+4)
		tidy(t, d)
		r := read(t, d)
		r.legible(t)
		if want := len(d.Nodes) + len(d.Arrows); len(r.texts) != want {
			t.Errorf("%d nodes: got %d labels, want %d", nodes, len(r.texts), want)
		}
	}
}
