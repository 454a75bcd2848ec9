package figures

import (
	"cmp"
	"slices"
)

func (r Rule) look() look { return look{style: ruleStyle, colour: colourOf(r.Colour)} }

// flags are the labels of vertical rules. They stand above the frame, clear of
// the data, each at the top of its rule, which is drawn longer to reach it.
type flags struct {
	list []flag
	h    length
}

// A flag's places are relative to the top left corner of the frame.
type flag struct {
	rule    Rule
	x       length
	caption caption
}

func (f flag) pole() polyline { return polyline{pt(f.x, 0), pt(f.x, f.caption.box.Max.Y-3)} }

func newFlags(rules []Rule, s scale, width, size length) (fs flags) {
	const gap = 6
	var leftwards, rightwards []flag
	for _, r := range rules {
		x := length(s.share(r.At)) * width
		if !r.Vertical || r.Label == "" || !finite(float64(x)) {
			continue
		}
		text := newLabel(r.Label, size, max(x, width-x)-gap, 2)
		if x+gap+text.w <= width {
			rightwards = append(rightwards, flag{r, x, text.at(pt(x+gap, 2), 0, 0)})
		} else {
			leftwards = append(leftwards, flag{r, x, text.at(pt(x-gap, 2), 1, 0)})
		}
	}
	// In this order each flag flies over the poles before it, like a staircase.
	slices.SortStableFunc(rightwards, func(a, b flag) int { return cmp.Compare(b.x, a.x) })
	slices.SortStableFunc(leftwards, func(a, b flag) int { return cmp.Compare(a.x, b.x) })
	for _, f := range slices.Concat(leftwards, rightwards) {
		// A flag that would be raised may find room on the other side of its pole.
		other := f.caption.at(pt(f.x-gap, 2), 1, 0)
		raised := f.caption.align == 0 && fs.clearance(f.caption.box) > 0
		coversPole := slices.ContainsFunc(rightwards, func(g flag) bool { return g.x < f.x && g.x > other.box.Min.X-gap })
		roomOnLeft := other.box.Min.X >= 0 && fs.clearance(other.box) == 0 && !coversPole
		if raised && roomOnLeft {
			f.caption = other
		}
		f.caption.box = f.caption.box.Add(pt(0, fs.clearance(f.caption.box)))
		fs.list, fs.h = append(fs.list, f), max(fs.h, f.caption.box.Max.Y)
	}
	return fs
}

// clearance is how far r must rise to be above the flags and poles in its way.
func (fs flags) clearance(r rect) (rise length) {
	for _, f := range fs.list {
		if taken := union(f.caption.box, extent(f.pole())); r.Min.X-5 < taken.Max.X && taken.Min.X < r.Max.X+5 {
			rise = max(rise, taken.Max.Y-r.Min.Y)
		}
	}
	return rise
}

// ruleLine returns the line of a rule inside the frame, or nil if it cannot be shown.
func (p *panel) ruleLine(r Rule) polyline {
	at := p.at(r.At, r.At)
	switch {
	case r.Vertical && finite(float64(at.X)):
		return p.frame.vertical(at.X)
	case !r.Vertical && finite(float64(at.Y)):
		return p.frame.horizontal(at.Y)
	}
	return nil
}

// draw draws the flags over a frame with the given top left corner.
func (fs flags) draw(c *canvas, corner point) {
	for _, f := range fs.list {
		x := crisp(corner.X + f.x)
		c.stroke(f.rule.look().pen(), path(polyline{pt(x, corner.Y+4), pt(x, corner.Y+f.pole()[1].Y)}))
	}
	for _, f := range fs.list {
		// Where a pole meets another flag, it passes behind.
		f.caption.box = f.caption.box.Add(corner)
		c.fill(white, f.caption.box.Path())
		c.write(f.caption)
	}
}
