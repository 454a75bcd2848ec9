package figures

import "slices"

// An entry is a line of a legend.
type entry struct {
	text string
	look look
}

// withEntry adds an entry, unless it has no text or its text is already there.
func withEntry(entries []entry, e entry) []entry {
	if e.text == "" || slices.ContainsFunc(entries, func(f entry) bool { return f.text == e.text }) {
		return entries
	}
	return append(entries, e)
}

// merge joins the panels' entries. It fails if two panels give one text
// different looks, or one look different texts.
func merge(panels [][]entry) (all []entry, ok bool) {
	for _, entries := range panels {
		earlier := all
		for _, e := range entries {
			if slices.Contains(earlier, e) {
				continue
			}
			if slices.ContainsFunc(earlier, func(f entry) bool { return f.text == e.text || f.look == e.look }) {
				return nil, false
			}
			all = append(all, e)
		}
	}
	return all, true
}

// A legend is a table of entries, which stands below what it explains.
type legend struct {
	looks    []look
	captions []caption // relative to the middle of the legend's top
	w, h     length
}

const (
	sampleWidth = 46
	sampleGap   = 10
	entryGap    = 28
)

// newLegend sets entries in the fewest rows that fit a width.
func newLegend(entries []entry, size, width length) legend {
	var l legend
	labels := make([]label, len(entries))
	for i, e := range entries {
		labels[i] = newLabel(e.text, size, width-sampleWidth-sampleGap, 3)
		l.looks = append(l.looks, e.look)
	}
	if len(entries) == 0 {
		return l
	}
	var starts []length
	for rows := 1; rows <= len(entries); rows++ {
		starts = columnStarts(labels, (len(entries)+rows-1)/rows)
		if starts[len(starts)-1]-entryGap <= width {
			break
		}
	}
	l.w = starts[len(starts)-1] - entryGap
	for row := range slices.Chunk(labels, len(starts)-1) {
		var h length
		for i, text := range row {
			l.captions = append(l.captions, text.at(pt(starts[i]+sampleWidth+sampleGap-l.w/2, -l.h), 0, 1))
			h = max(h, text.h)
		}
		l.h += h + 4
	}
	return l
}

// columnStarts returns where each of n columns starts, and where the next would.
func columnStarts(labels []label, n int) []length {
	starts := make([]length, n+1)
	for i, l := range labels {
		starts[i%n+1] = max(starts[i%n+1], sampleWidth+sampleGap+l.w+entryGap)
	}
	for i := range n {
		starts[i+1] += starts[i]
	}
	return starts
}

// draw draws the legend with the middle of its top at p.
func (l legend) draw(c *canvas, p point) {
	for i, text := range l.captions {
		text.box = text.box.Add(p)
		c.write(text)
		right, y := text.box.Min.X-sampleGap, crisp(text.box.Max.Y-0.6*text.size)
		switch look := l.looks[i]; {
		case look.style.isMarker():
			look.drawMarkers(c, []point{pt(right-markerRadius, y)})
		case look.style == Histogram || look.style == barStyle:
			swatch := box(floor(right)-28, y-8.5, floor(right), y+8.5).Path()
			c.fill(look.fill(), swatch)
			if look.style == Histogram {
				c.stroke(look.pen(), swatch)
			}
		default:
			c.stroke(look.pen(), path(polyline{pt(right-sampleWidth+2, y), pt(right, y)}))
		}
	}
}
