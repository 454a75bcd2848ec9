package figures

import (
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/plot/palette/moreland"
)

const (
	colourBarGap   = 18
	colourBarWidth = 22
)

var (
	contourLook = look{style: contourStyle, colour: black}
	holeLook    = look{style: barStyle, colour: rgb(0xc8c8c8)}
)

// viridis runs through the colours of van der Walt and Smith's map, evenly in lightness.
var viridis = sync.OnceValue(func() func(float64) (color.Color, error) {
	m, err := moreland.NewLuminance([]color.Color{
		rgb(0x440154), rgb(0x3b528b), rgb(0x21918c), rgb(0x5ec962), rgb(0xfde725),
	})
	if err != nil {
		panic(err)
	}
	m.SetMax(1)
	return m.At
})

func (f *Field) check() error {
	if len(f.X) < 2 || len(f.Y) < 2 {
		return errors.New("the field needs at least two x values and two y values")
	}
	misshapen := func(z [][]float64) bool {
		return len(z) != len(f.Y) || slices.ContainsFunc(z, func(row []float64) bool { return len(row) != len(f.X) })
	}
	if misshapen(f.Z) || f.Threshold != nil && misshapen(f.Threshold) {
		return fmt.Errorf("the field's grid does not have %d rows of %d values", len(f.Y), len(f.X))
	}
	return nil
}

func (f *Field) hasHoles() bool {
	return slices.ContainsFunc(f.Z, func(row []float64) bool {
		return slices.ContainsFunc(row, func(v float64) bool { return !finite(v) })
	})
}

// A colourBar is an axis cut into bands of one colour each, two to a tick.
type colourBar struct {
	axis
	bands []color.Color
}

func newColourBar(f *Field, height, size length) *colourBar {
	values := emptySpan(false)
	for _, row := range f.Z {
		values.include(row...)
	}
	s := newScale(values)
	m, p := roundStep((s.hi - s.lo) / 10)
	band := float64(m) * math.Pow10(p) / 2
	first, last := math.Floor(s.lo/band+slack), math.Ceil(s.hi/band-slack)
	s.lo, s.hi = first*band, last*band

	b := &colourBar{axis: axis{scale: s, title: newLabel(f.Label, size, height, 2)}}
	b.marks = marksOf(s.ticksEvery(m, p), size-1)
	for i := range int(last - first) {
		c, err := viridis()((float64(i) + 0.5) / (last - first))
		if err != nil {
			panic(err)
		}
		b.bands = append(b.bands, c)
	}
	return b
}

func (b *colourBar) draw(c *canvas, beside frame) {
	left := beside.Max.X + colourBarGap
	f := frame{box(left, beside.Min.Y, left+colourBarWidth, beside.Max.Y)}
	for i, colour := range b.bands {
		c.fill(colour, box(f.Min.X, f.y(length(i)/length(len(b.bands))), f.Max.X, f.Max.Y).Path())
	}
	c.stroke(framePen, f.Path())
	f.drawRight(c, &b.axis)
}

// gridLines returns the indices and places of the values that a scale can show.
func gridLines(values []float64, s scale, place func(length) length) (indices []int, places []length) {
	for i, v := range values {
		if share := s.share(v); finite(share) {
			indices, places = append(indices, i), append(places, place(length(share)))
		}
	}
	return indices, places
}

// pick returns the given rows and columns of z.
func pick(z [][]float64, rows, columns []int) [][]float64 {
	picked := make([][]float64, len(rows))
	for j, row := range rows {
		picked[j] = make([]float64, len(columns))
		for i, column := range columns {
			picked[j][i] = z[row][column]
		}
	}
	return picked
}

// rimmed repeats the first and last elements of s.
func rimmed[T any](s []T) []T { return slices.Concat(s[:1], s, s[len(s)-1:]) }

// drawField paints the map, and returns its bold contour.
func (p *panel) drawField(c *canvas) (bold []polyline) {
	field := p.Field
	columns, xs := gridLines(field.X, p.x.scale, p.frame.x)
	rows, ys := gridLines(field.Y, p.y.scale, p.frame.y)
	if len(xs) < 2 || len(ys) < 2 {
		return nil
	}
	fill := func(colour color.Color, rings []polyline) {
		for i, ring := range rings {
			rings[i] = p.frame.clipper().ClipPolygonXY(ring)
		}
		c.fill(colour, path(rings...))
	}

	// Each band is painted over the lower ones. A rim of no width, below every
	// level, closes the contours along the sides.
	shares := pick(field.Z, rimmed(rows), rimmed(columns))
	for j, row := range shares {
		for i, v := range row {
			row[i] = p.colourBar.share(v)
			if onRim := i == 0 || j == 0 || i > len(xs) || j > len(ys); onRim || !finite(v) {
				row[i] = -1
			}
		}
	}
	for i, colour := range p.colourBar.bands {
		fill(colour, contours(rimmed(xs), rimmed(ys), shares, float64(i)/float64(len(p.colourBar.bands))-slack))
	}
	z := pick(field.Z, rows, columns)
	fill(holeLook.fill(), holes(xs, ys, z))

	if field.LevelLabel == "" {
		return nil
	}
	if field.Threshold != nil {
		z = pick(field.Threshold, rows, columns)
	}
	bold = p.frame.clipper().ClipLinesXY(contours(xs, ys, z, field.Level)...)
	c.strokeOutlined(contourLook.pen(), path(bold...))
	return bold
}

// holes returns rectangles that cover the cells with a corner that has no value.
func holes(xs, ys []length, z [][]float64) (rings []polyline) {
	for j := range len(ys) - 1 {
		lacks := func(i int) bool {
			return !finite(z[j][i]) || !finite(z[j][i+1]) || !finite(z[j+1][i]) || !finite(z[j+1][i+1])
		}
		for i := 0; i < len(xs)-1; i++ {
			start := i
			for i < len(xs)-1 && lacks(i) {
				i++
			}
			if i > start {
				rings = append(rings, polyline{pt(xs[start], ys[j]), pt(xs[i], ys[j]), pt(xs[i], ys[j+1]), pt(xs[start], ys[j+1])})
			}
		}
	}
	return rings
}
