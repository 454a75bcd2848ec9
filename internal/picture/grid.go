package picture

import (
	"image"
	"math"
	"slices"
)

// eraseGrid clears the grey lines, solid or dotted, that cross the whole frame. What is darker than a line,
// or coloured, stays. So do black lines, and grey ones too few to be a grid: they may be flat curves.
func (p *page) eraseGrid(contrast *raster, inside image.Rectangle) {
	const (
		fewest  = 3
		darkest = 0.55
		greyest = 0.08 // saturation
	)
	type rule struct {
		region image.Rectangle
		level  float32
	}
	isGrey := func(x, y int) bool { return colourAt(p.RGBA, x, y).saturation() < greyest }
	var rules []rule
	consider := func(region image.Rectangle) {
		var levels []float32
		for y := region.Min.Y; y < region.Max.Y; y++ {
			for x := region.Min.X; x < region.Max.X; x++ {
				level := contrast.at(x, y)
				if !isGrey(x, y) {
					level = 0
				}
				levels = append(levels, level)
			}
		}
		if level := ruleLevel(levels); level > 0 && level < darkest {
			rules = append(rules, rule{region, level})
		}
	}
	for y := inside.Min.Y; y < inside.Max.Y; y++ {
		consider(image.Rect(inside.Min.X, y, inside.Max.X, y+1))
	}
	for x := inside.Min.X; x < inside.Max.X; x++ {
		consider(image.Rect(x, inside.Min.Y, x+1, inside.Max.Y))
	}
	separate := 0
	for i, r := range rules {
		if i == 0 || !r.region.Overlaps(rules[i-1].region.Inset(-1)) {
			separate++
		}
	}
	if separate < fewest {
		return
	}
	for _, r := range rules {
		for y := r.region.Min.Y; y < r.region.Max.Y; y++ {
			for x := r.region.Min.X; x < r.region.Max.X; x++ {
				if isGrey(x, y) && contrast.at(x, y) < 1.25*r.level+paleLevel/2 {
					contrast.set(x, y, 0)
				}
			}
		}
	}
}

// ruleLevel returns the contrast of a line that runs all along a row of pixels, or 0 if none does.
// The row is cut into parts, of which a legend may hide a few.
func ruleLevel(row []float32) float32 {
	const (
		parts  = 12
		hidden = 3
		dotted = 0.15 // the least share of a dotted line that is drawn
	)
	if len(row) < parts {
		return 0
	}
	var levels []float32
	for i := range parts {
		part := row[i*len(row)/parts : (i+1)*len(row)/parts]
		slices.Sort(part)
		levels = append(levels, part[len(part)-int(math.Ceil(dotted*float64(len(part))))])
	}
	slices.Sort(levels)
	if levels[hidden] < paleLevel/2 {
		return 0
	}
	return levels[parts/2]
}
