package figures

import (
	"errors"
	"fmt"
	"slices"
)

const (
	maxPanels       = 26 // one for each letter
	manyCurves      = 5  // from here on, colour alone does not tell curves apart
	leastFrameWidth = 60
	panelGap        = 24
	legendSpace     = 14 // above a legend
)

// A grid is a Plot laid out.
type grid struct {
	panels        []*panel
	legend        legend
	legendAt      point
	width, height length
}

func (p Plot) check() error {
	if len(p.Panels) == 0 {
		return errors.New("the plot has no panels")
	}
	if len(p.Panels) > maxPanels {
		return fmt.Errorf("the plot has %d panels; at most %d can be drawn", len(p.Panels), maxPanels)
	}
	for i, panel := range p.Panels {
		if err := panel.check(); err != nil {
			return fmt.Errorf("panel %s: %w", letter(i), err)
		}
	}
	return nil
}

func letter(panel int) string { return fmt.Sprintf("(%c)", 'a'+panel) }

// patterned reports whether some panel has so many Lines that they need dashes.
func (p Plot) patterned() bool {
	return slices.ContainsFunc(p.Panels, func(panel Panel) bool {
		seen := map[int]bool{}
		for _, s := range panel.Series {
			if s.Style == Line {
				seen[s.Colour] = true
			}
		}
		return len(seen) >= manyCurves
	})
}

// shape returns the number of columns, the height of each frame and the size of the text.
func (p Plot) shape(width length) (columns int, height, size length) {
	if width < pageWidth {
		return 1, 320, textSize
	}
	switch len(p.Panels) {
	case 1:
		return 1, 560, textSize + 1
	case 2, 4:
		return 2, 350, textSize - 1
	}
	return 3, 260, textSize - 3
}

func (p Plot) layout(width length) (drawing, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	columns, height, size := p.shape(width)
	cell := (width - 2*pageMargin - panelGap*length(columns-1)) / length(columns)

	g := &grid{width: width}
	var entries [][]entry
	var left, right length // margins, the same for all so that frames line up
	patterned := p.patterned()
	for i, source := range p.Panels {
		if len(p.Panels) > 1 {
			source.Title = letter(i) + " " + source.Title
		}
		q := newPanel(source, patterned, height, size)
		g.panels, entries = append(g.panels, q), append(entries, q.entries())
		left, right = max(left, q.y.breadth()), max(right, q.colourBarBreadth())
	}
	inner := cell - left - right
	for _, q := range g.panels {
		q.x.mark(inner, size-1, true)
		l, r := q.x.overhang(inner)
		left, right = max(left, l), max(right, r)
	}
	inner = cell - left - right
	if inner < leastFrameWidth {
		return nil, errors.New("the panels are too narrow for their axes; draw fewer in one plot")
	}
	shared, agree := merge(entries)
	for i, q := range g.panels {
		q.setWidth(inner, right)
		if !agree {
			q.legend = newLegend(entries[i], size-1, cell)
		}
	}
	g.legend = newLegend(shared, size-1, width-2*pageMargin)
	g.place(columns, cell, box(left, 0, left+inner, height))
	return g, nil
}

// place puts the panels in rows of cells of one width, with the shared legend under them. Each
// panel's frame has the sides and the height of inCell.
func (g *grid) place(columns int, cell length, inCell rect) {
	height := inCell.Size().Y
	y := length(-pageMargin)
	for row := range slices.Chunk(g.panels, columns) {
		var above, below length
		for _, q := range row {
			above, below = max(above, q.above()), max(below, q.below())
		}
		for i, q := range row {
			x := pageMargin + length(i)*(cell+panelGap)
			q.place(newFrame(x+inCell.Min.X, y-above, x+inCell.Max.X, y-above-height), x, x+cell, y)
		}
		y -= above + height + below + panelGap
	}
	y += panelGap
	if g.legend.h > 0 {
		g.legendAt = pt(g.width/2, y-legendSpace)
		y -= legendSpace + g.legend.h
	}
	g.height = pageMargin - y
}

func (g *grid) bounds() rect { return box(0, 0, g.width, -g.height) }

func (g *grid) draw(c *canvas) {
	for _, p := range g.panels {
		p.draw(c)
	}
	g.legend.draw(c, g.legendAt)
}
