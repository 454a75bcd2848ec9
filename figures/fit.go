package figures

import "slices"

// padding is the share of an axis left clear beyond the data.
const padding = 0.04

// fit chooses the scale of the panel's horizontal or vertical axis.
func (p Panel) fit(horizontal bool) scale {
	a := p.Y
	if horizontal {
		a = p.X
	}
	data := p.dataSpan(horizontal, a.Log)
	if data.empty() && a.Log && !p.dataSpan(horizontal, false).empty() {
		data = p.dataSpan(horizontal, false) // nothing is positive
	}

	// Curves run from side to side and maps fill the frame; the rest need room.
	pad := padding
	onlyCurves := !slices.ContainsFunc(p.Series, func(s Series) bool { return s.Style > Dashed || s.Arrows })
	if p.Field != nil || horizontal && onlyCurves {
		pad = 0
	} else if slices.ContainsFunc(p.Series, func(s Series) bool { return s.Style.isMarker() }) {
		pad = 1.5 * padding
	}
	below, above := pad, pad
	if !horizontal && !data.log && p.Field == nil && data.lo >= 0 {
		if data.lo < data.hi/4 { // so near 0 that leaving it out would mislead
			data.lo = 0
		}
		if slices.ContainsFunc(p.Series, func(s Series) bool { return s.Style == Histogram }) {
			data.lo, below = 0, 0
		}
	}

	if a.Min != 0 || a.Max != 0 {
		limited, padBelow, padAbove := data, below, above
		if data.admits(a.Min) {
			limited.lo, padBelow = a.Min, 0
		}
		if data.admits(a.Max) {
			limited.hi, padAbove = a.Max, 0
		}
		if limited.lo < limited.hi {
			data, below, above = limited, padBelow, padAbove
		}
	}
	for _, r := range p.Rules {
		if r.Vertical != horizontal || !data.admits(r.At) {
			continue
		}
		if r.At < data.lo {
			below = padding
		}
		if r.At > data.hi {
			above = padding
		}
		data.include(r.At)
	}
	return newScale(data).padded(below, above)
}

func (p Panel) dataSpan(horizontal, log bool) span {
	data := emptySpan(log)
	include := func(x, y []float64) {
		if horizontal {
			y = x
		}
		data.include(y...)
	}
	for _, s := range p.Series {
		include(s.X, s.Y)
	}
	if p.Field != nil {
		include(p.Field.X, p.Field.Y)
	}
	return data
}
