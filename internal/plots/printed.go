package plots

import (
	"image"
	"math"
	"slices"

	"epirepro/figures"
	"epirepro/internal/picture"
	"epirepro/internal/redraw"
	"epirepro/internal/spec"
)

// Printed lays the recomputed curves over the paper's picture, or beside the points digitised from it.
func Printed(p *spec.Printed, models Models) (*Drawing, error) {
	figure, err := redraw.Of(models[p.Panels[0].Scenarios[0]], p)
	if err != nil {
		return nil, err
	}
	c, err := figure.Compare()
	if err != nil {
		return nil, err
	}
	time := figures.Axis{Label: "time", Name: "time", Log: p.Axes.X.Log}
	if points, isDigitised := figure.Reference.(*picture.Points); isDigitised {
		return besidePoints(points, c, time, figures.Axis{Label: "value", Log: p.Axes.Y.Log}), nil
	}
	overlay := figures.Overlay{Picture: figure.Reference.(*picture.Plot).Image, X: time, Place: func(x, y float64) (float64, float64) { return x, y }}
	if c.View == nil {
		return &Drawing{Figure: overlay, Caption: "The picture " + p.File.Name + ", on which the recomputed curves could not be laid."}, nil
	}
	frame := c.View.Frame
	overlay.Frame = image.Rect(int(frame.Left), int(frame.Top), int(math.Ceil(frame.Right)), int(math.Ceil(frame.Bottom)))
	overlay.Place = func(x, y float64) (float64, float64) {
		const farOutside = 1e5 // pixels; keeps a curve that blows up within what can be clipped
		at := c.View.Pixel(picture.Point{X: x, Y: y})
		return at.X, max(-farOutside, min(at.Y, farOutside))
	}
	overlay.Series = recomputed(c)
	caption := "The recomputed curves, dashed, over the paper’s picture in grey."
	for i, curve := range c.Curves {
		if stretches, isMissed := missedStretches(curve, i, c.Misses); isMissed {
			overlay.Marked = append(overlay.Marked, stretches)
		}
	}
	if overlay.Marked != nil {
		caption += " Yellow marks where the picture does not show them."
	}
	return &Drawing{Figure: overlay, Caption: caption}, nil
}

func recomputed(c *redraw.Comparison) []figures.Series {
	var list []figures.Series
	for i, curve := range c.Curves {
		list = append(list, figures.Series{Label: figures.Literal(curve.Name), Name: curve.Name, X: curve.X, Y: curve.Y, Colour: i})
	}
	return list
}

// missedStretches returns a curve with no value wherever the picture shows it.
func missedStretches(curve picture.Curve, index int, misses []picture.Miss) (s figures.Series, isMissed bool) {
	s = figures.Series{Label: "not in the picture", Name: curve.Name + " not shown", X: curve.X, Y: slices.Repeat([]float64{math.NaN()}, len(curve.Y))}
	for _, m := range misses {
		if m.Curve != index {
			continue
		}
		isMissed = true
		first, _ := slices.BinarySearch(curve.X, min(m.From, m.To))
		last, _ := slices.BinarySearch(curve.X, max(m.From, m.To))
		first, last = max(first-1, 0), min(last+1, len(curve.X))
		copy(s.Y[first:last], curve.Y[first:last])
	}
	return s, isMissed
}

// besidePoints draws each digitised curve in the colour of the one that it was held to.
func besidePoints(points *picture.Points, c *redraw.Comparison, x, y figures.Axis) *Drawing {
	panel := figures.Panel{X: x, Y: y, Series: recomputed(c)}
	off := figures.Series{Label: "off the curve", Name: "off the curve", Style: figures.Crosses, Colour: -1}
	for i, ours := range points.Partners(c.Curves) {
		theirs := points.Curves[i]
		if ours < 0 {
			continue
		}
		name := c.Curves[ours].Name + ", digitised"
		panel.Series = append(panel.Series, figures.Series{Label: figures.Literal(name), Name: name, X: theirs.X, Y: theirs.Y, Style: figures.Rings, Colour: ours})
		for k, t := range theirs.X {
			if slices.ContainsFunc(c.Misses, func(m picture.Miss) bool { return m.Curve == ours && m.From <= t && t <= m.To }) {
				off.X, off.Y = append(off.X, t), append(off.Y, theirs.Y[k])
			}
		}
	}
	caption := "The recomputed curves, with the points digitised from the paper’s figure."
	if off.X != nil {
		panel.Series = append(panel.Series, off)
		caption += " Crosses mark those that are off the curves."
	}
	return &Drawing{Figure: figures.Plot{Panels: []figures.Panel{panel}}, Caption: caption}
}
