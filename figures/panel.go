package figures

import (
	"fmt"
	"slices"
)

// A panel is a Panel laid out.
type panel struct {
	Panel
	patterned bool
	size      length // of the text
	x, y      axis
	colourBar *colourBar
	title     label
	flags     flags
	legend    legend

	frame             frame
	titleAt, legendAt point
}

func (p Panel) check() error {
	for i, s := range p.Series {
		want := len(s.Y)
		if s.Style == Histogram && len(s.X)+len(s.Y) > 0 {
			want++
		}
		if s.Style < Line || s.Style > Histogram {
			return fmt.Errorf("series %d has the unknown style %d", i+1, s.Style)
		}
		if len(s.X) != want {
			return fmt.Errorf("series %d has %d x values for %d y values, want %d", i+1, len(s.X), len(s.Y), want)
		}
	}
	if p.Field != nil {
		return p.Field.check()
	}
	return nil
}

// newPanel lays out what depends only on the height of the frame.
func newPanel(source Panel, patterned bool, height, size length) *panel {
	p := &panel{Panel: source, patterned: patterned, size: size}
	p.x.scale, p.y.scale = source.fit(true), source.fit(false)
	p.y.mark(height, size-1, false)
	p.y.title = newLabel(p.Y.Label, size, height, 2)
	if p.Field != nil {
		p.colourBar = newColourBar(p.Field, height, size)
	}
	return p
}

// setWidth lays out what depends on the width of the frame and the room to its right.
func (p *panel) setWidth(width, right length) {
	p.x.mark(width, p.size-1, true)
	p.x.title = newLabel(p.X.Label, p.size, width, 2)
	p.title = newLabel(p.Title, p.size, width+right, 3)
	p.flags = newFlags(p.Rules, p.x.scale, width, p.size-2)
}

func (p *panel) colourBarBreadth() length {
	if p.colourBar == nil {
		return 0
	}
	return colourBarGap + colourBarWidth + p.colourBar.breadth()
}

// above is the room that the panel needs over its frame.
func (p *panel) above() length { return p.title.h + p.flags.h + 8 }

// below is the room that the panel needs under its frame.
func (p *panel) below() length {
	if p.legend.h == 0 {
		return p.x.depth(p.size)
	}
	return p.x.depth(p.size) + legendSpace/2 + p.legend.h
}

// place puts the panel's frame in a cell with the given sides.
func (p *panel) place(f frame, left, right, top length) {
	p.frame, p.titleAt = f, pt(f.Min.X, top)
	middle := min(f.x(0.5), right-p.legend.w/2)
	p.legendAt = pt(max(middle, left+p.legend.w/2), f.Min.Y-p.x.depth(p.size)-legendSpace/2)
}

func (p *panel) entries() (entries []entry) {
	for _, s := range p.Series {
		entries = withEntry(entries, entry{s.Label, lookOf(s, p.patterned)})
	}
	if p.Field != nil {
		entries = withEntry(entries, entry{p.Field.LevelLabel, contourLook})
		if p.Field.hasHoles() {
			entries = withEntry(entries, entry{"no value", holeLook})
		}
	}
	for _, r := range p.Rules {
		if !r.Vertical && finite(p.y.share(r.At)) {
			entries = withEntry(entries, entry{r.Label, r.look()})
		}
	}
	return entries
}

// at returns the place of a data point, with NaN in it if it cannot be shown.
func (p *panel) at(x, y float64) point {
	return pt(p.frame.x(length(p.x.share(x))), p.frame.y(length(p.y.share(y))))
}

func (p *panel) draw(c *canvas) {
	f, stroke := p.frame, c.stroke
	var borders []polyline
	if p.Field != nil {
		stroke = c.strokeOutlined
		borders = p.drawField(c)
		p.colourBar.draw(c, f)
	} else {
		f.drawGrid(c, p.x.marks, p.y.marks)
	}
	traces := make([]trace, len(p.Series))
	for i, s := range p.Series {
		traces[i] = p.trace(s)
		c.fill(traces[i].look.fill(), path(traces[i].areas...))
	}
	c.stroke(framePen, f.Path())
	f.drawBelow(c, &p.x, p.size)
	f.drawLeft(c, &p.y)
	for _, r := range p.Rules {
		stroke(r.look().pen(), path(p.ruleLine(r)))
	}
	p.flags.draw(c, pt(f.Min.X, f.Max.Y))
	for _, t := range traces {
		stroke(t.look.pen(), path(slices.Concat(t.areas, t.lines)...))
		t.drawArrows(c)
	}
	for _, t := range traces {
		stroke(t.look.markers(t.markers))
	}
	p.drawNotes(c, traces, borders)
	c.write(p.title.at(p.titleAt, 0, 1))
	p.legend.draw(c, p.legendAt)
}
