package picture

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"math"

	"golang.org/x/image/font"
	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"
)

// epidemic returns a falling logistic curve and a hump, in closed form, on 0 ≤ x ≤ 100 and 0 < y < 1.
func epidemic(rate float64, points int) []Curve {
	fall, hump := Curve{Name: "S"}, Curve{Name: "I"}
	for i := range points {
		x := 100 * float64(i) / float64(points-1)
		s := 1 / (1 + math.Exp(rate*x-4))
		fall.X, fall.Y = append(fall.X, x), append(fall.Y, 0.25+0.7*s)
		hump.X, hump.Y = append(hump.X, x), append(hump.Y, 0.03+2*s*(1-s))
	}
	return []Curve{fall, hump}
}

// A look is a way to draw the curves. The zero value is a black box with coloured lines and no padding.
type look struct {
	frame    string // "open", "detached", "panel" or "grid"
	padding  float64
	grid     color.Gray
	black    bool
	width    float64
	dashed   bool
	markers  bool // and no line
	points   int
	log      bool
	legend   string // "box" or "blank", over the falling curve
	shaded   bool
	bordered bool
	quality  int // of a JPEG
	zoom     int
}

var testFrame = Box{70.5, 30.5, 450.5, 300.5}

// axes returns the outer ticks, which are the edges too unless the look is padded.
func (l look) axes() Axes {
	if l.log {
		return Axes{X: Axis{To: 100}, Y: Axis{From: 0.01, To: 1, Log: true}}
	}
	return Axes{X: Axis{To: 100}, Y: Axis{To: 1}}
}

type painter struct{ *image.RGBA }

func (p painter) fill(b Box, c color.Color) {
	draw.Draw(p, b.pixels(), image.NewUniform(c), image.Point{}, draw.Over)
}

// rule draws a horizontal or vertical line one pixel wide.
func (p painter) rule(x0, y0, x1, y1 float64, c color.Color) {
	p.fill(Box{x0, y0, x1, y1}.grown(0.5), c)
}

func (p painter) outline(b Box) {
	p.rule(b.Left, b.Top, b.Right, b.Top, color.Black)
	p.rule(b.Left, b.Bottom, b.Right, b.Bottom, color.Black)
	p.rule(b.Left, b.Top, b.Left, b.Bottom, color.Black)
	p.rule(b.Right, b.Top, b.Right, b.Bottom, color.Black)
}

func (p painter) dot(at Point, radius float64, c color.Color) {
	region := Box{at.X, at.Y, at.X, at.Y}.grown(radius + 1).pixels()
	for y := region.Min.Y; y < region.Max.Y; y++ {
		for x := region.Min.X; x < region.Max.X; x++ {
			if at.distance(Point{float64(x) + 0.5, float64(y) + 0.5}) <= radius {
				p.Set(x, y, c)
			}
		}
	}
}

// text is centred on a point.
func (p painter) text(x, y float64, s string) {
	d := font.Drawer{Dst: p, Src: image.Black, Face: basicfont.Face7x13, Dot: fixed.P(int(x)-7*len(s)/2, int(y)+5)}
	d.DrawString(s)
}

func newPainter(width, height int) painter {
	p := painter{image.NewRGBA(image.Rect(0, 0, width, height))}
	p.fill(boxOf(p.Rect), color.White)
	return p
}

func (l look) paint(p painter, f Box, rate float64) {
	inset := l.padding / (1 + 2*l.padding)
	ticks := Box{f.Left + inset*f.width(), f.Top + inset*f.height(), f.Right - inset*f.width(), f.Bottom - inset*f.height()}
	place := func(x, y float64) Point {
		if l.log {
			y = (math.Log10(y) + 2) / 2
		}
		return Point{ticks.Left + x/100*ticks.width(), ticks.Bottom - y*ticks.height()}
	}
	if l.frame == "panel" {
		p.fill(f, color.Gray{235})
	}
	if l.shaded {
		p.fill(Box{f.Left + 80, f.Top, f.Left + 200, f.Bottom}, color.NRGBA{255, 0, 0, 50})
	}
	for i := 0.0; i <= 4; i++ {
		x, y := ticks.Left+i/4*ticks.width(), ticks.Bottom-i/4*ticks.height()
		if l.grid.Y > 0 {
			p.rule(x, f.Top, x, f.Bottom, l.grid)
			p.rule(f.Left, y, f.Right, y, l.grid)
		}
		if l.frame != "grid" {
			p.rule(x, f.Bottom, x, f.Bottom+4, color.Black)
			p.rule(f.Left-4, y, f.Left, y, color.Black)
		}
		p.text(x, f.Bottom+15, fmt.Sprint(25*i))
		p.text(f.Left-23, y, fmt.Sprintf("%.2f", i/4))
	}
	switch l.frame {
	case "":
		p.outline(f)
	case "open":
		p.rule(f.Left, f.Bottom, f.Right, f.Bottom, color.Black)
		p.rule(f.Left, f.Top, f.Left, f.Bottom, color.Black)
	case "detached":
		p.rule(ticks.Left, f.Bottom, ticks.Right, f.Bottom, color.Black)
		p.rule(f.Left, ticks.Top, f.Left, ticks.Bottom, color.Black)
	}
	points := l.points
	if points == 0 {
		points = 200
	}
	for k, c := range epidemic(rate, points) {
		ink := []color.Color{color.RGBA{0, 110, 190, 255}, color.RGBA{240, 170, 30, 255}}[k]
		if l.black {
			ink = color.Black
		}
		travelled := 0.0
		for i := range c.X {
			a, b := place(c.X[max(0, i-1)], c.Y[max(0, i-1)]), place(c.X[i], c.Y[i])
			if l.markers {
				p.dot(b, 3.5, ink)
				continue
			}
			for along := 0.0; along < a.distance(b); along += 0.5 {
				if !l.dashed || math.Mod(travelled+along, 16) < 8 {
					p.dot(a.towards(b, along/a.distance(b)), max(0.75, l.width/2), ink)
				}
			}
			travelled += a.distance(b)
		}
	}
	if l.legend != "" {
		legend := Box{f.Right - 120, f.Bottom - 100, f.Right - 10, f.Bottom - 50}
		p.fill(legend, color.White)
		for i, name := range []string{"Healthy", "Infected"} {
			y := legend.Top + 15 + 20*float64(i)
			p.rule(legend.Left+8, y, legend.Left+35, y, color.Black)
			p.text(legend.Left+72, y, name)
		}
		if l.legend == "box" {
			p.outline(legend)
		}
	}
}

// file draws the curves at a rate, with a caption, and encodes them.
func (l look) file(rate float64) []byte {
	p := newPainter(480, 360)
	l.paint(p, testFrame, rate)
	p.text(240, 340, "Figure 1. The course of the outbreak over a hundred days.")
	if l.bordered {
		p.outline(boxOf(p.Rect).grown(-5.5))
	}
	if l.zoom > 1 {
		large := newPainter(480*l.zoom, 360*l.zoom)
		for y := range large.Rect.Dy() {
			for x := range large.Rect.Dx() {
				large.SetRGBA(x, y, p.RGBAAt(x/l.zoom, y/l.zoom))
			}
		}
		p = large
	}
	return p.encode(l.quality)
}

func (p painter) encode(quality int) []byte {
	var file bytes.Buffer
	if quality > 0 {
		jpeg.Encode(&file, p.RGBA, &jpeg.Options{Quality: quality})
	} else {
		(&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, p.RGBA)
	}
	return file.Bytes()
}
