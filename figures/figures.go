// Package figures draws plots, bar charts, strip charts and compartment diagrams: plain data
// in, PNG, SVG and CSV out, with the same bytes on every run.
//
// Labels are plain text, except between dollar signs. There Latin and
// lower-case Greek letters are italic, and _{...} and ^{...} are subscripts and
// superscripts, which may nest: "$β_{h}$ = 0.05", "2.4×10$^{−5}$". A backslash
// escapes any of $ \ { } _ ^, and [Literal] escapes a whole string.
//
// A figure is laid out once, in pixels, and drawn with gonum/plot's vg and
// vg/draw on a canvas that writes both images in the same pass.
package figures

import (
	"errors"
	"fmt"
)

// A Figure is a [Plot], [Bars], [Strips] or a [Diagram].
type Figure interface {
	layout(width length) (drawing, error)
	csv() []byte
}

// A drawing is a figure that has been checked and laid out.
type drawing interface {
	bounds() rect
	draw(c *canvas)
}

// Files holds a figure in each of its formats.
type Files struct {
	PNG, SVG []byte
	CSV      []byte // nil for a Diagram
}

// Sizes, in pixels.
const (
	pageWidth   = 1200
	narrowWidth = 600 // on a screen of 390 pixels, this leaves text about 12 pixels high
	pageMargin  = 20
	textSize    = 21
	maxPixels   = 30e6 // bounds the memory of one image
)

// Render draws a figure. It is safe for concurrent use.
func Render(f Figure) (files Files, err error) {
	defer recoverInto(&err)
	d, err := layOut(f, pageWidth)
	if err != nil {
		return Files{}, err
	}
	c := newCanvas(d.bounds())
	pixels := c.addRaster()
	d.draw(c)
	picture, err := pixels.encode()
	if err != nil {
		return Files{}, err
	}
	pixels.release()
	return Files{PNG: picture, SVG: c.svg.finish(), CSV: f.csv()}, nil
}

// RenderNarrow draws a figure as an SVG for a phone: half as wide, with text of the same size and
// the panels one above another. It is safe for concurrent use.
func RenderNarrow(f Figure) (svg []byte, err error) {
	defer recoverInto(&err)
	d, err := layOut(f, narrowWidth)
	if err != nil {
		return nil, err
	}
	c := newCanvas(d.bounds())
	d.draw(c)
	return c.svg.finish(), nil
}

func layOut(f Figure, width length) (drawing, error) {
	if f == nil {
		return nil, errors.New("no figure to draw")
	}
	d, err := f.layout(width)
	if err != nil {
		return nil, err
	}
	if size := d.bounds().Size(); size.X*size.Y > maxPixels {
		return nil, fmt.Errorf("the figure is too large to draw: %.0f by %.0f pixels", size.X, size.Y)
	}
	return d, nil
}

// recoverInto turns a panic into an error: a fault in one figure must not cost the caller all the others.
func recoverInto(err *error) {
	if fault := recover(); fault != nil {
		*err = fmt.Errorf("cannot draw the figure: %v", fault)
	}
}
