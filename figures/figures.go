// Package figures draws plots, bar charts and compartment diagrams: plain data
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

// A Figure is a [Plot], [Bars] or a [Diagram].
type Figure interface {
	layout() (drawing, error)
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
	pageWidth  = 1200
	pageMargin = 20
	textSize   = 21
	maxPixels  = 30e6
)

// Render draws a figure. It is safe for concurrent use.
func Render(f Figure) (files Files, err error) {
	if f == nil {
		return Files{}, errors.New("no figure to draw")
	}
	// A fault in one figure must not cost the caller all the others.
	defer func() {
		if r := recover(); r != nil {
			files, err = Files{}, fmt.Errorf("cannot draw the figure: %v", r)
		}
	}()
	d, err := f.layout()
	if err != nil {
		return Files{}, err
	}
	if size := d.bounds().Size(); size.X*size.Y > maxPixels {
		return Files{}, fmt.Errorf("the figure is too large to draw: %.0f by %.0f pixels", size.X, size.Y)
	}
	c := newCanvas(d.bounds())
	d.draw(c)
	files = c.finish()
	files.CSV = f.csv()
	return files, nil
}
