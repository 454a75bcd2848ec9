package picture

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"slices"
	"sync"
)

// A Plot is an image that has been read. It is a [Reference].
type Plot struct {
	// Image is the picture on white, reduced if it is large. Views are in its pixels.
	Image *image.RGBA
	// Reduction is how many of the file's pixels make one of the Image's, each way.
	Reduction int

	panels []*panel
	// doubt says why the frame may not be the one meant, so that the plot can agree but not depart.
	doubt string
}

// A panel is one frame, with its ink and the ways to read its axes.
type panel struct {
	*ink
	x, y    []Scale
	centres func() *raster
}

const giveFrame = "give `frame: [left, top, right, bottom]` in pixels"

// Read decodes an image and finds the plot in it. It fails only if the file cannot be decoded.
func Read(data []byte, axes Axes) (*Plot, error) {
	img, factor, err := decode(data)
	if err != nil {
		return nil, err
	}
	page := newPage(img)
	plot := &Plot{Image: img, Reduction: factor}
	areas := page.plotAreas()
	if f := axes.Frame; f != nil {
		n := float64(factor)
		areas = page.given(Box{f.Left / n, f.Top / n, f.Right / n, f.Bottom / n}, areas)
	}
	switch {
	case len(areas) == 0 && axes.Frame != nil:
		plot.doubt = fmt.Sprintf("the `frame` is under %d pixels a side, too small to read; crop the figure at a higher resolution", smallestFrame*factor)
	case axes.Frame != nil:
	case !slices.ContainsFunc(areas, plotArea.isGraduated):
		plot.doubt = "no level frame with ticks along its axes was found in the picture; if it is a plot, " + giveFrame
	case len(areas) > 1:
		plot.doubt = fmt.Sprintf("the picture has %d panels; crop it to one, or %s", len(areas), giveFrame)
	}
	for _, a := range areas {
		k := page.readInk(a.Box)
		plot.panels = append(plot.panels, &panel{
			ink:     k,
			x:       scales(axes.X, a.Left, a.Right, a.x),
			y:       scales(axes.Y, a.Bottom, a.Top, a.y),
			centres: sync.OnceValue(k.centreLines),
		})
	}
	return plot, nil
}

// given returns the frame that the user gives, or one found within a few pixels of it, which is more exact.
func (p *page) given(frame Box, found []plotArea) []plotArea {
	const slack = 0.015 // of the diagonal
	for _, a := range found {
		if a.offset(frame) <= slack*frame.diagonal() {
			return []plotArea{a}
		}
	}
	visible := frame.pixels().Intersect(p.Rect)
	if min(visible.Dx(), visible.Dy()) < smallestFrame {
		return nil
	}
	return []plotArea{p.withTicks(areaOf(frame))}
}

// Compare judges whether the image shows the curves, in any reading of its axes.
func (p *Plot) Compare(curves []Curve) Comparison {
	best := Comparison{Outcome: Unclear}
	for i, panel := range p.panels {
		if c := panel.compare(curves); i == 0 || c.Outcome == Agrees {
			best = c
		}
		if best.Outcome == Agrees {
			return best
		}
	}
	if p.doubt != "" {
		return Comparison{Outcome: Unclear, Cause: p.doubt}
	}
	return best
}

// A fit is the curves laid over a panel in one view.
type fit struct {
	view   View
	traces []*trace
	missed float64 // the share of their visible length
}

func (p *panel) lay(curves []Curve, view View) fit {
	f := fit{view: view}
	seen, unseen := 0, 0
	for _, c := range curves {
		t := p.trace(c, view)
		f.traces = append(f.traces, t)
		seen += t.count(shown, t.whole())
		unseen += t.count(missed, t.whole())
	}
	f.missed = float64(unseen+1) / float64(seen+unseen+1)
	return f
}

// fillsOnlyEdges reports whether every curve runs along the frame, some at its top and some at its bottom.
func (f fit) fillsOnlyEdges() bool {
	frame, top, bottom := f.view.Frame, false, false
	margin := marginShare * frame.diagonal()
	for _, t := range f.traces {
		for _, s := range t.steps {
			switch {
			case s.Y < frame.Top+margin:
				top = true
			case s.Y > frame.Bottom-margin:
				bottom = true
			default:
				return false
			}
		}
	}
	return top && bottom
}

// compare judges the likeliest view, and the few others in which the curves lie closest to ink.
func (p *panel) compare(curves []Curve) Comparison {
	const tried = 6
	var fits []fit
	for _, x := range p.x {
		for _, y := range p.y {
			fits = append(fits, p.lay(curves, View{p.frame, x, y}))
		}
	}
	likeliest := fits[0]
	best := p.judge(likeliest, curves)
	// Another view is shown only if it is much better: a wrong curve is always nearer in one or another.
	toBeat := likeliest.missed / 2
	others := fits[1:]
	slices.SortStableFunc(others, func(a, b fit) int { return cmp.Compare(a.missed, b.missed) })
	for _, f := range others[:min(tried, len(others))] {
		if best.Outcome == Agrees {
			break
		}
		c := p.judge(f, curves)
		if f.view.X.unlikely || f.view.Y.unlikely {
			// Labels can be misread, so such a view is enough to withhold an accusation.
			if c.Outcome == Agrees && best.Outcome == Departs {
				best = c
				best.Outcome, best.Cause = Unclear, "the curves fit only if the axes are padded in a way that their ticks do not bear out; give `x` and `y` at the very edges of the frame"
			}
			continue
		}
		if c.Outcome == Agrees || (f.missed < toBeat && c.Outcome <= best.Outcome) {
			best, toBeat = c, f.missed/2
		}
	}
	return best
}

// judge decides on the curves in one view.
func (p *panel) judge(f fit, curves []Curve) Comparison {
	const (
		mostInked  = 0.6 // of the frame, beyond which any curve would be near ink
		leastDrawn = 0.1 // of the frame's columns, for there to be a curve at all
	)
	c := Comparison{View: &f.view, Tolerance: p.near() / p.frame.diagonal()}
	length, seen, covered := 0, 0, 0
	outside := ""
	// Runs in which nothing happens lie on the top and the bottom of the frame. Nobody prints those
	// unseen behind other curves.
	isStill := f.fillsOnlyEdges() && p.columnsWith(func(int, int) bool { return true }) > 0.5
	for i, t := range f.traces {
		if isStill {
			t.expose()
		}
		for _, gap := range t.excuse() {
			miss := t.miss(gap, f.view)
			miss.Curve = i
			c.Misses = append(c.Misses, miss)
		}
		length += len(t.steps)
		covered += t.covered
		seen += t.seenClearly()
		if t.seenClearly()+t.count(missed, t.whole()) < p.pixels(anchorShare) {
			c.Unseen++
		}
		c.Hidden += float64(t.count(hidden, t.whole()))
		if len(t.steps) == 0 {
			outside = curves[i].Name
		}
	}
	c.Hidden /= float64(max(1, length))
	sortMisses(c.Misses)
	unclear := func(cause string) Comparison {
		c.Outcome, c.Cause = Unclear, cause
		return c
	}
	switch isClear := len(c.Misses) > 0 && c.Misses[0].Clear; {
	case len(c.Misses) > 0 && p.columnsWith(func(int, int) bool { return true }) < leastDrawn:
		c.Misses = nil
		return unclear("no curve was found inside the frame; if it is the wrong frame, " + giveFrame)
	case isClear && p.lacksOnly(f, c.Misses):
		return unclear("the picture shows the other curves and nothing in place of " + curves[c.Misses[0].Curve].Name + "; list only the curves that it draws, with `states`")
	case isClear:
		c.Outcome = Departs
	case len(c.Misses) > 0:
		return unclear(curves[c.Misses[0].Curve].Name + " " + tooSlight + "; a larger crop, more exact `x` and `y`, or digitised `points` would tell")
	case outside != "":
		return unclear(outside + " lies wholly outside the frame; check `x` and `y`, and any factor such as ×10⁴ on the axis")
	case seen < p.pixels(anchorShare) || seen < covered:
		return unclear("too little of the curves is in sight: they run along the frame, outside it or under a legend; check `x` and `y`")
	case p.shareWithin(p.near()) > mostInked:
		return unclear("the plot is too crowded to tell one curve from another; digitise the curves and give them as `points`")
	}
	return c
}

const tooSlight = "leaves the printed curve, but only as much as the drawing or our reading of it could account for"

// sortMisses puts the clear misses first, and the furthest first among them.
func sortMisses(misses []Miss) {
	rank := func(m Miss) float64 {
		if m.Clear {
			return 1 + m.Distance
		}
		return m.Distance
	}
	slices.SortStableFunc(misses, func(a, b Miss) int { return cmp.Compare(rank(b), rank(a)) })
}

// lacksOnly reports whether some curves agree, and the picture has no other ink that could be the missed ones.
// They were then left out of the plot, or drawn too faintly, rather than drawn wrongly.
func (p *panel) lacksOnly(f fit, misses []Miss) bool {
	const leastStray = 0.25 // of the columns missed; a legend's text takes fewer, and dots take more
	breadth := 0.0
	isMissed := make([]bool, len(f.traces))
	for _, m := range misses {
		isMissed[m.Curve] = true
		breadth = max(breadth, math.Abs(f.view.X.Pixel(m.To)-f.view.X.Pixel(m.From))/p.frame.width())
	}
	if !slices.Contains(isMissed, false) || breadth < widestCover {
		return false
	}
	ours := newRaster(p.strength.width, p.strength.height)
	for _, t := range f.traces {
		for _, s := range t.steps {
			if at := image.Pt(int(s.X), int(s.Y)); at.In(ours.bounds()) {
				ours.set(at.X, at.Y, 1)
			}
		}
	}
	fromOurs := distances(ours.width, ours.height, func(x, y int) bool { return ours.at(x, y) > 0 })
	stray := p.columnsWith(func(x, y int) bool { return float64(fromOurs.at(x, y)) > p.far() })
	return stray < leastStray*breadth
}

// Misfit is the mean over the curves' points of log(1 + (d/near)²), in the reading of the axes that makes it
// least, where d is the distance to the middle of the nearest stroke. The logarithm keeps a stretch that is far
// from any stroke from outweighing the rest.
func (p *Plot) Misfit(curves []Curve) float64 {
	least := math.Inf(1)
	for _, panel := range p.panels {
		least = min(least, panel.misfit(curves))
	}
	return least
}

func (p *panel) misfit(curves []Curve) float64 {
	const pointsPerCurve = 80
	var xs, ys []float64
	for _, c := range curves {
		for i := 0; i < len(c.X); i += max(1, len(c.X)/pointsPerCurve) {
			xs, ys = append(xs, c.X[i]), append(ys, c.Y[i])
		}
	}
	pixels := func(s Scale, values []float64) []float64 {
		from, to := s.linear(s.From), s.linear(s.To)
		list := make([]float64, len(values))
		for i, v := range values {
			list[i] = s.place(s.linear(v), from, to)
		}
		return list
	}
	var columns [][]float64
	for _, x := range p.x {
		if !x.unlikely {
			columns = append(columns, pixels(x, xs))
		}
	}
	centres, near, far := p.centres(), p.near(), p.far()
	least := math.Inf(1)
	for _, y := range p.y {
		if y.unlikely {
			continue
		}
		rows := pixels(y, ys)
		for _, column := range columns {
			sum := 0.0
			for i := 0; i < len(rows) && sum < least; i++ {
				// What is hidden costs a little, so that hiding is no way to fit. Leaving the frame costs more.
				at, d := Point{column[i], rows[i]}, 4*far
				if at.isFinite() && p.frame.grown(far).contains(at) {
					d = centres.interpolate(at)
					if d > far && p.hides(at) {
						d = far
					}
				}
				sum += math.Log1p(d * d / (near * near))
			}
			least = min(least, sum)
		}
	}
	return least / float64(max(1, len(xs)))
}
