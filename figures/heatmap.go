package figures

import (
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"
)

// HeatMaps is grids of coloured cells, one below another.
type HeatMaps struct {
	Maps []HeatMap
}

// A HeatMap is one grid of [HeatMaps]. Its first row is at the top, as in a matrix.
type HeatMap struct {
	Title   string
	X, Y, Z Axis        // only their labels and names count; Z is that of the colours
	Rows    []string    // plain text
	Columns []string    // plain text; nil if the columns are Times
	Times   []float64   // rising
	Values  [][]float64 // by row; NaN is drawn grey
}

const (
	tallestRow  = 44
	tallestGrid = 520
	lowestGrid  = 200 // leaves room for the colour bar's labels
	mapGap      = 24
	// finestCell is the size, in pixels, below which cells are merged into their mean. It bounds the SVG.
	finestCell = 3
)

// A heatMap is a HeatMap laid out.
type heatMap struct {
	HeatMap
	title  caption
	frame  frame
	x, y   axis
	colour *colourBar
}

type heatMaps struct {
	maps          []heatMap
	width, bottom length
}

func (m HeatMap) check() error {
	columns := max(len(m.Columns), len(m.Times))
	isRagged := slices.ContainsFunc(m.Values, func(row []float64) bool { return len(row) != columns })
	switch {
	case len(m.Rows) == 0 || len(m.Values) != len(m.Rows) || columns == 0 || isRagged:
		return fmt.Errorf("the heat map needs a value for each of its %d rows and %d columns", len(m.Rows), columns)
	case m.Columns != nil && m.Times != nil:
		return errors.New("the heat map has both columns and times")
	case m.Columns == nil && !(slices.IsSorted(m.Times) && m.Times[0] < m.Times[columns-1] && finite(m.Times[columns-1]-m.Times[0])):
		return errors.New("the heat map's times must be finite, and rise")
	}
	return nil
}

func (h HeatMaps) layout(width length) (drawing, error) {
	if len(h.Maps) == 0 {
		return nil, errors.New("there is no heat map to draw")
	}
	d := &heatMaps{width: width, bottom: -pageMargin}
	left, right := length(0), width // shared, so that the maps line up
	for _, m := range h.Maps {
		if err := m.check(); err != nil {
			return nil, err
		}
		laid := heatMap{HeatMap: m}
		height := laid.height()
		laid.y.title = newLabel(m.Y.Label, textSize, height, 2)
		laid.y.marks = groupMarks(m.Rows, height, width/4, false)
		laid.colour = newColourBar(&Field{Label: m.Z.Label, Z: m.Values}, height, textSize)
		if crowded(laid.colour.marks, height, false) {
			laid.colour.mark(height, textSize-1, false)
		}
		left = max(left, pageMargin+laid.y.breadth())
		right = min(right, width-pageMargin-laid.colour.breadth()-colourBarWidth-colourBarGap)
		d.maps = append(d.maps, laid)
	}
	for i := range d.maps {
		m := &d.maps[i]
		m.title = newLabel(m.Title, textSize, right-left, 2).at(pt((left+right)/2, d.bottom), 0.5, 1)
		top := d.bottom - m.title.h - labelGap
		m.frame = newFrame(left, top, right, top-m.height())
		m.x.title = newLabel(m.X.Label, textSize, right-left, 2)
		if m.Columns != nil {
			m.x.marks = groupMarks(m.Columns, right-left, width/4, true)
		} else {
			m.x.scale = newScale(span{false, m.Times[0], m.Times[len(m.Times)-1]})
			m.x.mark(right-left, textSize-1, true)
		}
		d.bottom = m.frame.Min.Y - m.x.depth(textSize) - mapGap
	}
	return d, nil
}

func (m *heatMap) height() length {
	return min(max(tallestRow*length(len(m.Rows)), lowestGrid), tallestGrid)
}

// groupMarks labels the middle of each row or column, or of every 2nd, 5th, 10th and so on, as they fit.
func groupMarks(names []string, extent, widest length, horizontal bool) []mark {
	const leastPitch = textSize // no label is smaller, so closer marks need not be tried
	stride, power := roundStep(max(1, float64(leastPitch*length(len(names))/extent)))
	stride *= int(math.Pow10(power))
	for {
		var marks []mark
		for k := min(stride, len(names)) - 1; k < len(names); k += stride {
			share := (length(k) + 0.5) / length(len(names))
			if !horizontal {
				share = 1 - share
			}
			marks = append(marks, mark{share, newLabel(Literal(names[k]), textSize-1, widest, 1)})
		}
		if !horizontal {
			slices.Reverse(marks)
		}
		if len(marks) == 1 || !crowded(marks, extent, horizontal) {
			return marks
		}
		stride, power = roundStep(1.5 * float64(stride))
		stride *= int(math.Pow10(power))
	}
}

func (d *heatMaps) bounds() rect { return box(0, 0, d.width, d.bottom+mapGap-pageMargin) }

func (d *heatMaps) draw(c *canvas) {
	for i := range d.maps {
		m := &d.maps[i]
		c.write(m.title)
		m.drawCells(c)
		c.stroke(framePen, m.frame.Path())
		m.frame.drawLeft(c, &m.y)
		m.frame.drawBelow(c, &m.x, textSize)
		m.colour.draw(c, m.frame)
	}
}

// A stretch is the rows or columns from first up to end, which are drawn as one.
type stretch struct {
	first, end int
	from, to   length // whole pixels, so that no seam shows between cells
}

// stretches merges cells with the given edges until none is too fine to see.
func stretches(count int, edge func(k int) length) []stretch {
	var all []stretch
	for first, end := 0, 1; end <= count; end++ {
		from, to := floor(edge(first)), floor(edge(end))
		if abs(to-from) >= finestCell || end == count {
			all = append(all, stretch{first, end, from, to})
			first = end
		}
	}
	return all
}

func (m *heatMap) columnEdge(k int) length {
	if m.Columns != nil {
		return m.frame.x(length(k) / length(len(m.Columns)))
	}
	before, after := m.Times[max(k-1, 0)], m.Times[min(k, len(m.Times)-1)]
	return m.frame.x(length(m.x.share(before/2 + after/2)))
}

// band returns the colour band of the mean of some cells. One past the last is for no value.
func (m *heatMap) band(rows, columns stretch) int {
	mean, count := 0.0, float64((rows.end-rows.first)*(columns.end-columns.first))
	for _, row := range m.Values[rows.first:rows.end] {
		for _, v := range row[columns.first:columns.end] {
			mean += v / count
		}
	}
	bands := len(m.colour.bands)
	if !finite(mean) {
		return bands
	}
	return min(max(int(m.colour.share(mean)*float64(bands)), 0), bands-1)
}

func (m *heatMap) drawCells(c *canvas) {
	colours := append(slices.Clone(m.colour.bands), color.Color(holeLook.fill()))
	cells := make([][]polyline, len(colours))
	columns := stretches(len(m.Values[0]), m.columnEdge)
	rowEdge := func(k int) length { return m.frame.y(1 - length(k)/length(len(m.Rows))) }
	for _, row := range stretches(len(m.Rows), rowEdge) {
		for k := 0; k < len(columns); {
			band, from := m.band(row, columns[k]), columns[k].from
			for k < len(columns) && m.band(row, columns[k]) == band {
				k++
			}
			to := columns[k-1].to
			cells[band] = append(cells[band], polyline{pt(from, row.from), pt(to, row.from), pt(to, row.to), pt(from, row.to)})
		}
	}
	for band, rings := range cells {
		c.fill(colours[band], path(rings...))
	}
}

// csv has a row for each row of each map, under a heading of the map's own.
func (h HeatMaps) csv() []byte {
	var t table
	for _, m := range h.Maps {
		t.text(m.Z.Name + " by " + m.Y.Name + " and " + m.X.Name)
		t.text(m.Columns...)
		t.numbers(m.Times...)
		t.endRow()
		for j, row := range m.Values {
			t.text(m.Rows[j])
			t.numbers(row...)
			t.endRow()
		}
	}
	return t
}
