package figures

import (
	"errors"
	"fmt"
	"math"
)

// Strips is a chart that shows the signs of numbers of very different sizes. Its rows share one
// axis that is logarithmic on each side of 0, and the positive side is shaded.
type Strips struct {
	X, Y Axis // X is drawn, and its limits are ignored; Y only names a column of the CSV
	Rows []Strip
}

// A Strip is one row of [Strips], under its title.
type Strip struct {
	Title  string
	Series []Series // markers, drawn at X; Y goes only into the CSV
}

const (
	stripHeight = 40
	stripGap    = 12
	// maxDecades bounds each side of a signed scale. What is smaller still is drawn between the
	// last decade and 0, since beside the largest value it is usually rounding.
	maxDecades = 10
)

var positiveSide = tint(colourOf(1), 0.1)

// A signedScale is logarithmic for sizes from 10^least to 10^most, of either sign, and linear
// between −10^least and 10^least.
type signedScale struct{ least, most int }

func newSignedScale(values []float64) signedScale {
	largest := 0.0
	for _, v := range values {
		if finite(v) {
			largest = max(largest, math.Abs(v))
		}
	}
	if largest == 0 {
		return signedScale{-1, 0}
	}
	most := int(math.Ceil(math.Log10(largest)))
	least := most - 1
	for _, v := range values {
		if decade := math.Floor(math.Log10(math.Abs(v))); finite(decade) && int(decade) >= most-maxDecades {
			least = min(least, int(decade))
		}
	}
	return signedScale{least, most}
}

// place returns the share of the axis for the size 10^exponent with a sign.
func (s signedScale) place(exponent, sign float64) float64 {
	decades := float64(s.most - s.least)
	linear := max(1, decades/4) // the width of the linear part of one side, in decades
	distance := linear + exponent - float64(s.least)
	if exponent < float64(s.least) {
		distance = linear * math.Pow(10, exponent-float64(s.least))
	}
	return 0.5 + math.Copysign(distance, sign)/(linear+decades)*(0.5-padding)
}

func (s signedScale) share(v float64) float64 { return s.place(math.Log10(math.Abs(v)), v) }

// ticks returns a tick at 0 and at each decade, with text on every stride-th from the largest.
func (s signedScale) ticks(stride int) []tick {
	decade := func(p int, sign float64, prefix string) tick {
		t := tick{share: s.place(float64(p), sign)}
		if (s.most-p)%stride == 0 {
			t.text = prefix + plainPower(p)
		}
		return t
	}
	var ticks []tick
	for p := s.most; p >= s.least; p-- {
		ticks = append(ticks, decade(p, -1, "−"))
	}
	ticks = append(ticks, tick{0.5, "0"})
	for p := s.least; p <= s.most; p++ {
		ticks = append(ticks, decade(p, 1, "+"))
	}
	return ticks
}

// plainPower writes 10^p, without an exponent where that is as short.
func plainPower(p int) string {
	if -2 <= p && p <= 2 {
		return fmt.Sprint(math.Pow10(p))
	}
	return powerOfTen(p)
}

// A stripChart is Strips laid out.
type stripChart struct {
	Strips
	width  length
	scale  signedScale
	x      axis
	titles []caption
	frames []frame
	legend legend
}

func (s Strips) layout(width length) (drawing, error) {
	if len(s.Rows) == 0 {
		return nil, errors.New("the strip chart has no rows")
	}
	var values []float64
	var entries []entry
	for i, row := range s.Rows {
		for _, series := range row.Series {
			if !series.Style.isMarker() || len(series.X) != len(series.Y) {
				return nil, fmt.Errorf("strip %d needs series of markers, with as many y values as x values", i+1)
			}
			values = append(values, series.X...)
			entries = withEntry(entries, entry{series.Label, lookOf(series, false)})
		}
	}
	chart := &stripChart{Strips: s, width: width, scale: newSignedScale(values)}
	left, right := length(2*pageMargin), width-2*pageMargin
	for stride := 1; stride <= maxDecades+1; stride++ {
		chart.x.marks = marksOf(chart.scale.ticks(stride), textSize-1)
		if !crowded(chart.x.marks, right-left, true) {
			break
		}
	}
	chart.x.title = newLabel(s.X.Label, textSize, right-left, 2)
	chart.legend = newLegend(entries, textSize-1, right-left)
	y := length(-pageMargin)
	for _, row := range s.Rows {
		title := newLabel(row.Title, textSize, right-left, 3).at(pt(left, y), 0, 1)
		y -= title.h + 2
		chart.titles = append(chart.titles, title)
		chart.frames = append(chart.frames, newFrame(left, y, right, y-stripHeight))
		y -= stripHeight + stripGap
	}
	return chart, nil
}

func (s *stripChart) lastFrame() frame { return s.frames[len(s.frames)-1] }

func (s *stripChart) legendTop() length {
	return s.lastFrame().Min.Y - s.x.depth(textSize) - legendSpace
}

func (s *stripChart) bounds() rect { return box(0, 0, s.width, s.legendTop()-s.legend.h-pageMargin) }

func (s *stripChart) draw(c *canvas) {
	for i, f := range s.frames {
		c.write(s.titles[i])
		c.fill(positiveSide, box(f.x(0.5), f.Min.Y, f.Max.X, f.Max.Y).Path())
		f.drawGrid(c, s.x.marks, nil)
		c.stroke(framePen, append(f.Path(), path(f.vertical(f.x(0.5)))...))
		for _, series := range s.Rows[i].Series {
			var points []point
			for _, v := range series.X {
				if finite(v) {
					points = append(points, pt(f.x(length(s.scale.share(v))), f.y(0.5)))
				}
			}
			lookOf(series, false).drawMarkers(c, points)
		}
	}
	s.lastFrame().drawBelow(c, &s.x, textSize)
	s.legend.draw(c, pt(s.width/2, s.legendTop()))
}

func (s Strips) csv() []byte {
	all := Panel{X: s.X, Y: s.Y}
	for _, row := range s.Rows {
		all.Series = append(all.Series, row.Series...)
	}
	return Plot{Panels: []Panel{all}}.csv()
}
