package figures

import (
	"fmt"
	"html"
	"image/color"
	"math"
	"slices"
	"strconv"

	"golang.org/x/image/font/sfnt"
)

// An svg is a document being written. Glyphs are outlines, each defined once,
// so that it needs no font; invisible text over them can be searched and read aloud.
type svg struct {
	head, body []byte
	ids        map[*glyph]int
}

func newSVG(w, h int) *svg {
	return &svg{
		head: fmt.Appendf(make([]byte, 0, 16<<10), `<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" stroke-linecap="round" stroke-linejoin="round" font-family="sans-serif">
<rect width="%[1]d" height="%[2]d" fill="#fff"/>
<defs>
`, w, h),
		body: make([]byte, 0, 32<<10),
		ids:  map[*glyph]int{},
	}
}

func (s *svg) finish() []byte {
	return slices.Concat(s.head, []byte("</defs>\n"), s.body, []byte("</svg>\n"))
}

func (s *svg) write(text string) { s.body = append(s.body, text...) }

// numbers writes values rounded to 1/scale, with spaces between them.
func (s *svg) numbers(scale int64, values ...length) {
	for i, v := range values {
		if i > 0 {
			s.write(" ")
		}
		n := int64(math.Round(float64(v) * float64(scale)))
		if n < 0 {
			s.write("-")
			n = -n
		}
		s.body = strconv.AppendInt(s.body, n/scale, 10)
		n %= scale
		if n != 0 {
			s.write(".")
		}
		for place := scale / 10; n != 0; place /= 10 {
			s.body = append(s.body, byte('0'+n/place))
			n %= place
		}
	}
}

func (s *svg) attribute(name string, values ...length) {
	s.write(" " + name + `="`)
	s.numbers(10, values...)
	s.write(`"`)
}

func (s *svg) paint(name string, c color.RGBA) {
	s.body = fmt.Appendf(s.body, ` %s="#%02x%02x%02x"`, name, c.R, c.G, c.B)
}

func (s *svg) transform(m affine) {
	s.write(` transform="matrix(`)
	s.numbers(1e5, m.x.X, m.x.Y, m.y.X, m.y.Y)
	s.write(" ")
	s.numbers(10, m.origin.X, m.origin.Y)
	s.write(`)"`)
}

func (s *svg) openPath(lines []polyline) {
	s.write(`<path d="`)
	for _, l := range lines {
		for i, p := range l {
			switch i {
			case 0:
				s.write("M")
			case 1:
				s.write("L")
			default: // the command repeats
				s.write(" ")
			}
			s.numbers(10, p.X, p.Y)
		}
		if l[0] == l[len(l)-1] {
			s.write("z")
		}
	}
	s.write(`"`)
}

func (s *svg) fill(rings []polyline, c color.RGBA) {
	s.openPath(rings)
	s.paint("fill", c)
	s.write("/>\n")
}

func (s *svg) stroke(lines []polyline, p pen) {
	s.openPath(lines)
	s.write(` fill="none"`)
	s.paint("stroke", p.colour)
	s.attribute("stroke-width", p.width)
	if len(p.dashes) > 0 {
		s.attribute("stroke-dasharray", p.dashes...)
		s.attribute("stroke-dashoffset", p.phase)
	}
	s.write("/>\n")
}

func (s *svg) glyph(g *glyph, m affine, c color.RGBA) {
	id, ok := s.ids[g]
	if !ok {
		id = len(s.ids)
		s.ids[g] = id
		s.head = fmt.Appendf(s.head, "<path id=\"g%d\" d=\"%s\"/>\n", id, g.pathData)
	}
	s.write(`<use xlink:href="#g` + strconv.Itoa(id) + `"`)
	s.transform(m)
	if c != black {
		s.paint("fill", c)
	}
	s.write("/>\n")
}

// transcript lays invisible text over a line of glyphs; m maps from the start of its baseline.
func (s *svg) transcript(text string, m affine, size, width length) {
	s.write(`<text`)
	s.transform(affine{m.x, m.y.Scale(-1), m.origin})
	s.attribute("font-size", size)
	s.attribute("textLength", width)
	s.write(` fill-opacity="0">` + html.EscapeString(text) + "</text>\n")
}

// pathData writes a glyph's outline in SVG's path syntax, in font units.
func pathData(outline sfnt.Segments) string {
	var s svg
	for _, seg := range outline {
		s.write("MLQC"[seg.Op : seg.Op+1])
		for i, p := range seg.Args[:max(1, seg.Op)] {
			if i > 0 {
				s.write(" ")
			}
			s.numbers(1, length(p.X), length(p.Y))
		}
	}
	return string(s.body)
}
