package figures

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	maxNodes  = 30
	maxArrows = 120

	nodeTextSize  = 28
	arrowTextSize = 22
	headLength    = 15
)

// A chart is a Diagram laid out.
type chart struct {
	Diagram
	cells  []point
	boxes  []rect
	names  []label
	routes []route // one for each arrow
	key    []caption
	width  length // of the page, which a large diagram overruns
	spread length // how much the gaps have been widened
}

// A route is an arrow's line and label.
type route struct {
	text    label
	line    polyline // nil until it is routed
	caption *caption // nil until it has a place

	otherSide bool // it has changed places with the arrow beside it
}

func (d Diagram) check() error {
	switch n := len(d.Nodes); {
	case n == 0:
		return errors.New("the diagram has no compartments")
	case n > maxNodes:
		return fmt.Errorf("the diagram has %d compartments; at most %d can be drawn", n, maxNodes)
	case len(d.Arrows) > maxArrows:
		return fmt.Errorf("the diagram has %d arrows; at most %d can be drawn", len(d.Arrows), maxArrows)
	}
	for i, a := range d.Arrows {
		if min(a.From, a.To) < -1 || max(a.From, a.To) < 0 || max(a.From, a.To) >= len(d.Nodes) {
			return fmt.Errorf("arrow %d runs from %d to %d, but the compartments are 0 to %d", i+1, a.From, a.To, len(d.Nodes)-1)
		}
	}
	return nil
}

func (a Arrow) isStub() bool { return a.From < 0 || a.To < 0 }
func (a Arrow) isLink() bool { return !a.isStub() && !a.Influence && a.From != a.To }

// isDirect reports whether the arrow is best drawn straight from box to box. An influence with a
// label stands for a flow of its own; one without points at the flow that it drives.
func (a Arrow) isDirect() bool {
	return a.isLink() || !a.isStub() && a.From != a.To && a.Label != ""
}

// hopelessLabels is the number of labels without a place beyond which wider gaps do not help.
const hopelessLabels = 10

func (d Diagram) layout(width length) (drawing, error) {
	if err := d.check(); err != nil {
		return nil, err
	}
	cells := arrange(len(d.Nodes), linksOf(d))

	// Widen the gaps until every label has a place.
	var best *chart
	for _, spread := range []length{1, 1.2, 1.45, 1.8} {
		c := &chart{Diagram: d, cells: cells, spread: spread, width: width}
		c.placeBoxes()
		c.routeArrows()
		if best == nil || len(c.unlabelled()) < len(best.unlabelled()) {
			best = c
		}
		if n := len(best.unlabelled()); n == 0 || n > hopelessLabels {
			break
		}
	}
	best.addKey()
	return best, nil
}

// placeBoxes turns cells into boxes, with room between columns for the labels there.
func (c *chart) placeBoxes() {
	size := pt(92, 62)
	for _, n := range c.Nodes {
		l := newLabel(n.Label, nodeTextSize, 200, 3)
		c.names, size = append(c.names, l), pt(max(size.X, 2*ceil(l.w/2)+28), max(size.Y, 2*ceil(l.h/2)+16))
	}
	gaps := slices.Repeat([]length{130}, int(ceil(extent(c.cells).Max.X))+1)
	for _, a := range c.Arrows {
		text := newLabel(a.Label, arrowTextSize, 300, 3)
		c.routes = append(c.routes, route{text: text})
		if !a.isLink() {
			continue
		}
		if p, q := c.cells[a.From], c.cells[a.To]; abs(p.X-q.X) <= 1 && p.X != q.X {
			column := int(min(p.X, q.X))
			gaps[column] = max(gaps[column], text.w+44)
		}
	}
	xs := make([]length, len(gaps)+1)
	for i, gap := range gaps {
		xs[i+1] = xs[i] + size.X + gap*c.spread
	}
	// A row of lone nodes between two others pushes them apart.
	ys := make([]length, int(2*extent(c.cells).Max.Y)+1)
	for i := 1; i < len(ys); i++ {
		step := (size.Y + 150*c.spread) / 2
		between := length((i-1)/2) + 0.5
		if slices.ContainsFunc(c.cells, func(p point) bool { return p.Y == between }) {
			step = size.Y + 90*c.spread
		}
		ys[i] = ys[i-1] - step
	}
	for _, cell := range c.cells {
		middle := pt(floor((xs[int(floor(cell.X))]+xs[int(ceil(cell.X))])/2), floor(ys[int(2*cell.Y)]))
		c.boxes = append(c.boxes, rect{Min: middle.Sub(size.Scale(0.5)), Max: middle.Add(size.Scale(0.5))})
	}
}

// unlabelled lists the arrows whose labels have no place.
func (c *chart) unlabelled() (arrows []int) {
	for i, r := range c.routes {
		if r.caption == nil && r.text.h > 0 {
			arrows = append(arrows, i)
		}
	}
	return arrows
}

// addKey lists under the diagram the labels that found no room in it.
func (c *chart) addKey() {
	name := func(node int) string {
		if node < 0 {
			return "outside"
		}
		return c.Nodes[node].Label
	}
	content := c.content()
	at := content.Min.Sub(pt(0, pageMargin))
	for _, i := range c.unlabelled() {
		a := c.Arrows[i]
		text := newLabel(name(a.From)+" → "+name(a.To)+": "+a.Label, arrowTextSize, max(content.Size().X, 600), 3)
		c.key = append(c.key, text.at(at, 0, 1))
		at.Y -= text.h
	}
}

// core is the rectangle round the boxes.
func (c *chart) core() rect {
	r := c.boxes[0]
	for _, b := range c.boxes {
		r = union(r, b)
	}
	return r
}

func (c *chart) content() rect {
	r := c.core()
	for _, route := range c.routes {
		r = union(r, extent(route.line))
		if route.caption != nil {
			r = union(r, route.caption.box)
		}
	}
	for _, line := range c.key {
		r = union(r, line.box)
	}
	return r
}

// bounds centres a narrow diagram on the page, so that its text is the size of a plot's.
func (c *chart) bounds() rect {
	r := grow(c.content(), pageMargin+8)
	left := floor(r.Min.X - max(c.width-r.Size().X, 0)/2)
	return box(left, floor(r.Min.Y), left+max(c.width, ceil(r.Size().X)), ceil(r.Max.Y))
}

func (c *chart) draw(on *canvas) {
	for i, r := range c.routes {
		pen := draw.LineStyle{Color: rgb(0x222222), Width: 2}
		if c.Arrows[i].Influence {
			pen.Color, pen.Dashes = rgb(0x555555), []length{7, 7}
		}
		// The line stops inside the head, which leaves the tip sharp.
		tip := r.line[len(r.line)-1]
		shaft := outside(reversed(r.line), grow(rect{Min: tip, Max: tip}, headLength/2))
		on.stroke(pen, path(shaft))
		base, _ := along(reversed(r.line), headLength)
		on.arrowhead(pen.Color, tip, unit(tip.Sub(base)), headLength)
		if r.caption != nil {
			on.write(*r.caption)
		}
	}
	for i, b := range c.boxes {
		colour, width := colourOf(0), length(2)
		if c.Nodes[i].Infected {
			colour, width = colourOf(1), 3.5 // heavier, to show in grey too
		}
		outline := rounded(b, 9)
		on.fill(tint(colour, 0.14), outline)
		on.stroke(draw.LineStyle{Color: colour, Width: width}, outline)
		on.write(c.names[i].at(centre(b), 0.5, 0.53))
	}
	on.write(c.key...)
}

func rounded(r rect, radius length) (p vg.Path) {
	in := grow(r, -radius)
	for i, corner := range []point{in.Max, pt(in.Min.X, in.Max.Y), in.Min, pt(in.Max.X, in.Min.Y)} {
		p.Arc(corner, radius, float64(i)*math.Pi/2, math.Pi/2)
	}
	p.Close()
	return p
}
