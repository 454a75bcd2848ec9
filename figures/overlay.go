package figures

import (
	"bytes"
	"encoding/base64"
	"errors"
	"image"
	"image/color"
	"slices"

	xdraw "golang.org/x/image/draw"
	"gonum.org/v1/plot/vg/draw"
)

// An Overlay is curves drawn over the picture of a plot. The picture is shown in grey, so that they stand out.
type Overlay struct {
	Picture image.Image
	Frame   image.Rectangle // the part of the picture that the curves may cover
	// Place returns where a point falls in the picture, in pixels from its top left.
	Place func(x, y float64) (px, py float64)

	X, Y   Axis     // they only name the columns of the CSV
	Series []Series // drawn as dashed lines, through which the picture shows
	Marked []Series // drawn as broad bands beneath them
}

// tallestPicture is the greatest height of the picture, as a share of the width of the page.
const tallestPicture = 0.8

var markPen = draw.LineStyle{Color: rgb(0xffd84d), Width: 16}

type overlayDrawing struct {
	Overlay
	page, picture rect
	legend        legend
}

func (o Overlay) csv() []byte {
	return Plot{Panels: []Panel{{X: o.X, Y: o.Y, Series: slices.Concat(o.Series, o.Marked)}}}.csv()
}

func (o Overlay) layout(width length) (drawing, error) {
	if o.Picture == nil || o.Picture.Bounds().Empty() || o.Place == nil {
		return nil, errors.New("an overlay needs a picture, and a way to place points on it")
	}
	var entries []entry
	for _, s := range slices.Concat(o.Series, o.Marked) {
		if len(s.X) != len(s.Y) {
			return nil, errors.New("a series of an overlay needs as many values of y as of x")
		}
	}
	for _, s := range o.Series {
		entries = withEntry(entries, entry{s.Label, overlayLook(s)})
	}
	for _, s := range o.Marked {
		entries = withEntry(entries, entry{s.Label, look{style: barStyle, colour: markPen.Color.(color.RGBA)}})
	}
	room := width - 2*pageMargin
	size := o.Picture.Bounds().Size()
	zoom := min(room/length(size.X), tallestPicture*width/length(size.Y))
	w, h := ceil(zoom*length(size.X)), ceil(zoom*length(size.Y))
	left := floor((width - w) / 2)
	d := &overlayDrawing{Overlay: o, picture: box(left, -pageMargin-h, left+w, -pageMargin), legend: newLegend(entries, textSize, room)}
	d.page = box(0, floor(d.picture.Min.Y-d.legend.h-2*pageMargin), width, 0)
	return d, nil
}

func overlayLook(s Series) look { return look{style: Line, colour: colourOf(s.Colour), dash: 1} }

func (d *overlayDrawing) bounds() rect { return d.page }

func (d *overlayDrawing) draw(c *canvas) {
	for _, s := range d.Marked {
		c.stroke(markPen, path(d.lines(s)...))
	}
	c.shade(d.picture, d.Picture)
	for _, s := range d.Series {
		c.stroke(overlayLook(s).pen(), path(d.lines(s)...))
	}
	d.legend.draw(c, pt(centre(d.page).X, d.picture.Min.Y-pageMargin))
}

// onPage returns where a pixel of the picture is drawn.
func (d *overlayDrawing) onPage(px, py float64) point {
	source, size := d.Picture.Bounds(), d.picture.Size()
	return pt(d.picture.Min.X+length(px)*size.X/length(source.Dx()), d.picture.Max.Y-length(py)*size.Y/length(source.Dy()))
}

// lines returns the parts of a series that are inside the frame.
func (d *overlayDrawing) lines(s Series) []polyline {
	inside := frame{rect: rect{
		Min: d.onPage(float64(d.Frame.Min.X), float64(d.Frame.Max.Y)),
		Max: d.onPage(float64(d.Frame.Max.X), float64(d.Frame.Min.Y)),
	}}
	var lines []polyline
	var unbroken polyline
	for i := 0; i <= len(s.X); i++ {
		if i < len(s.X) {
			if p := d.onPage(d.Place(s.X[i], s.Y[i])); shown(p) {
				unbroken = append(unbroken, p)
				continue
			}
		}
		if len(unbroken) > 1 {
			lines = append(lines, inside.clip(thin(unbroken))...)
		}
		unbroken = nil
	}
	return lines
}

// shade darkens a rectangle by a picture, as a print on clear film would.
func (c *canvas) shade(r rect, picture image.Image) {
	corner := c.matrix.apply(pt(r.Min.X, r.Max.Y))
	w, h := pixelSize(r)
	for _, out := range c.outputs {
		switch out := out.(type) {
		case *svg:
			out.shade(corner, w, h, picture)
		case *raster:
			out.shade(image.Pt(int(corner.X), int(corner.Y)), w, h, picture)
		}
	}
}

// film returns a picture at a size, as the share of black at each pixel. It has a few levels of it,
// the darkest short of black, and none for the noise of a white ground.
func film(picture image.Image, w, h int) *image.Paletted {
	const levels, darkest = 12, 0.75
	source := picture.Bounds()
	darkness := image.NewGray(image.Rect(0, 0, source.Dx(), source.Dy()))
	for y := range source.Dy() {
		for x := range source.Dx() {
			// By the darkest channel, a yellow line stays in sight.
			red, green, blue, alpha := picture.At(source.Min.X+x, source.Min.Y+y).RGBA()
			darkness.Pix[darkness.PixOffset(x, y)] = uint8((alpha - min(red, green, blue)) >> 8)
		}
	}
	scaled := image.NewRGBA(image.Rect(0, 0, w, h))
	xdraw.BiLinear.Scale(scaled, scaled.Rect, darkness, darkness.Rect, xdraw.Src, nil)
	f := image.NewPaletted(scaled.Rect, nil)
	for level := range levels {
		f.Palette = append(f.Palette, color.NRGBA{A: uint8(darkest * 255 * float64(level) / (levels - 1))})
	}
	for i := range f.Pix {
		f.Pix[i] = uint8((int(scaled.Pix[4*i])*(levels-1) + 127) / 255)
	}
	return f
}

func (r *raster) shade(corner image.Point, w, h int, picture image.Image) {
	f, ink := film(picture, w, h), r.palette.ink(black)
	for y := range min(h, r.h-corner.Y) {
		row := r.pixels[(corner.Y+y)*r.w+corner.X : (corner.Y+y+1)*r.w]
		for x := range min(w, len(row)) {
			if level := f.Pix[y*w+x]; level > 0 {
				row[x] = ink.over(row[x], f.Palette[level].(color.NRGBA).A)
			}
		}
	}
}

func (s *svg) shade(corner point, w, h int, picture image.Image) {
	size := picture.Bounds().Size()
	var file bytes.Buffer
	if err := pngEncoder.Encode(&file, film(picture, size.X, size.Y)); err != nil {
		panic(err) // only an empty picture fails, and layout refuses that
	}
	s.write(`<image`)
	s.attribute("x", corner.X)
	s.attribute("y", corner.Y)
	s.attribute("width", length(w))
	s.attribute("height", length(h))
	s.write(` preserveAspectRatio="none" xlink:href="data:image/png;base64,` + base64.StdEncoding.EncodeToString(file.Bytes()) + "\"/>\n")
}
