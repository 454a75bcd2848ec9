package figures

import (
	"errors"
	"fmt"
)

// A barChart is Bars laid out.
type barChart struct {
	Bars
	width     length
	labels    []label
	looks     []look
	lanes     []int // for each group, which bar of a row it is, or is drawn over
	barsInRow int
	x         axis
	frame     frame
	legend    legend
}

func (b Bars) check() error {
	n := len(b.Labels)
	if n == 0 {
		return errors.New("the bar chart has no rows")
	}
	if len(b.Names) != 0 && len(b.Names) != n {
		return fmt.Errorf("the bar chart has %d names for %d rows", len(b.Names), n)
	}
	for i, g := range b.Groups {
		if len(g.Values) != n {
			return fmt.Errorf("bar group %d has %d values for %d rows", i+1, len(g.Values), n)
		}
		if len(g.Low) != len(g.High) || len(g.Low) != 0 && len(g.Low) != n {
			return fmt.Errorf("bar group %d has %d low and %d high ends for %d rows", i+1, len(g.Low), len(g.High), n)
		}
	}
	return nil
}

func (b Bars) layout(width length) (drawing, error) {
	if err := b.check(); err != nil {
		return nil, err
	}
	chart := &barChart{Bars: b, width: width}
	values := emptySpan(false)
	values.include(0)
	var entries []entry
	for i, g := range b.Groups {
		l := look{style: barStyle, colour: colourOf(chart.barsInRow)}
		if g.Marks {
			l = look{style: []Style{Diamonds, Rings, Crosses}[(i-chart.barsInRow)%3], colour: black}
		} else {
			chart.barsInRow++
		}
		chart.looks, chart.lanes = append(chart.looks, l), append(chart.lanes, max(chart.barsInRow-1, 0))
		entries = withEntry(entries, entry{g.Label, l})
		for _, v := range [][]float64{g.Values, g.Low, g.High} {
			values.include(v...)
		}
	}
	chart.barsInRow = max(chart.barsInRow, 1)

	row := length(14 + 20*chart.barsInRow)
	if len(b.Labels) <= 8 {
		row += 12
	}
	var widest length
	for _, text := range b.Labels {
		l := newLabel(text, textSize, 0.35*width, 2)
		chart.labels, widest, row = append(chart.labels, l), max(widest, l.w), max(row, l.h+4)
	}

	left, right := pageMargin+widest+tickGap, width-pageMargin
	chart.x.scale = newScale(values).padded(padding, padding)
	chart.x.mark(right-left-100, textSize-1, true)
	l, r := chart.x.overhang(right - left - 100)
	left, right = max(left, pageMargin+l), right-r
	chart.x.title = newLabel(b.Axis, textSize, right-left, 2)
	chart.frame = newFrame(left, -pageMargin, right, -pageMargin-ceil(row)*length(len(b.Labels)))
	chart.legend = newLegend(entries, textSize-1, right-left)
	return chart, nil
}

func (b *barChart) legendTop() length { return b.frame.Min.Y - b.x.depth(textSize) - legendSpace }

func (b *barChart) bounds() rect {
	if b.legend.h == 0 {
		return box(0, 0, b.width, b.legendTop()+legendSpace-pageMargin)
	}
	return box(0, 0, b.width, b.legendTop()-b.legend.h-pageMargin)
}

func (b *barChart) draw(c *canvas) {
	f := b.frame
	f.drawGrid(c, b.x.marks, nil)
	row := f.Size().Y / length(len(b.labels))
	thickness := floor(min(0.7*row/length(b.barsInRow), 30))
	middle := func(i int) length { return f.Max.Y - row*(length(i)+0.5) }
	x := func(v float64) length { return f.x(length(b.x.share(v))) }

	var whiskers []polyline
	marks := make([][]point, len(b.Groups))
	for k, g := range b.Groups {
		for i, v := range g.Values {
			top := floor(middle(i) + thickness*(length(b.barsInRow)/2-length(b.lanes[k])))
			y := top - thickness/2
			if finite(v) && g.Marks {
				marks[k] = append(marks[k], pt(x(v), y))
			} else if finite(v) {
				c.fill(b.looks[k].fill(), box(crisp(x(0)), top, x(v), top-thickness).Path())
			}
			if len(g.Low) > 0 && finite(g.Low[i]) && finite(g.High[i]) {
				lo, hi := x(g.Low[i]), x(g.High[i])
				whiskers = append(whiskers, polyline{pt(lo, y), pt(hi, y)},
					polyline{pt(lo, y-5), pt(lo, y+5)}, polyline{pt(hi, y-5), pt(hi, y+5)})
			}
		}
	}
	c.stroke(framePen, append(f.Path(), path(f.vertical(x(0)))...))
	c.stroke(look{style: Crosses, colour: black}.pen(), path(whiskers...))
	for k, points := range marks {
		b.looks[k].drawMarkers(c, points)
	}
	rows := make([]mark, len(b.labels))
	for i, l := range b.labels {
		rows[i] = mark{1 - (length(i)+0.5)/length(len(rows)), l}
	}
	f.drawSide(c, rows, f.Min.X, -1)
	f.drawBelow(c, &b.x, textSize)
	b.legend.draw(c, pt(f.x(0.5), b.legendTop()))
}
