package figures

import (
	"math"
	"strings"

	"gonum.org/v1/plot/font"
)

// A label is text that has been set and broken into lines.
type label struct {
	lines      []textLine
	size, w, h length
}

type textLine struct {
	chars                  []char
	width, ascent, descent length
}

// newLabel wraps markup to a width, and ends it with an ellipsis if it needs more lines than allowed.
func newLabel(markup string, size, width length, lines int) label {
	l := label{size: size}
	for rest := trimSpaces(set(markup, size)); len(rest) > 0 && len(l.lines) < lines; {
		n := fitting(rest, width)
		chars := rest[:n]
		if n < len(rest) && len(l.lines) == lines-1 {
			chars = shorten(rest, size, width)
		} else if n < len(rest) {
			chars = rest[:breakBefore(rest, n)]
		}
		rest = trimSpaces(rest[min(len(chars), len(rest)):])
		line := newLine(trimSpaces(chars), size)
		l.lines, l.w, l.h = append(l.lines, line), max(l.w, line.width), l.h+line.ascent+line.descent
	}
	return l
}

func textOf(chars []char) string {
	text := make([]rune, len(chars))
	for i, c := range chars {
		text[i] = c.r
	}
	return string(text)
}

func trimSpaces(chars []char) []char {
	for len(chars) > 0 && chars[0].r == ' ' {
		chars = chars[1:]
	}
	for len(chars) > 0 && chars[len(chars)-1].r == ' ' {
		chars = chars[:len(chars)-1]
	}
	return chars
}

// fitting counts the leading characters that fit in a width: at least one.
func fitting(chars []char, width length) int {
	n := 1
	for n < len(chars) && chars[n].right-chars[0].x <= width {
		n++
	}
	return n
}

// breakBefore finds where to end a line of at most n characters: at a space,
// else after an operator, else anywhere that keeps a script with its symbol.
func breakBefore(chars []char, n int) int {
	for _, after := range []string{" ", "/+−-,)", ""} {
		for i := n; i > n/3; i-- {
			if chars[i].depth == 0 && (after == "" || strings.ContainsRune(after, chars[i-1].r)) {
				return i
			}
		}
	}
	return n
}

func shorten(chars []char, size, width length) []char {
	n := fitting(chars, width-size)
	x := chars[n-1].right
	return append(chars[:n:n], char{script{size: size}, '…', upright(), x, x + size})
}

// newLine measures a line. Its height allows for one level of scripts, so that
// labels with and without them share a baseline.
func newLine(chars []char, size length) textLine {
	l := textLine{chars: chars, ascent: 0.92 * size, descent: 0.36 * size}
	for _, c := range chars {
		l.width = max(l.width, c.right-chars[0].x)
		if c.depth > 1 {
			l.ascent, l.descent = max(l.ascent, c.rise+0.72*c.size), max(l.descent, 0.22*c.size-c.rise)
		}
	}
	return l
}

// A caption is a label in its place.
type caption struct {
	label
	box      rect
	align    length // of its lines: 0 left, 0.5 centred, 1 right
	vertical bool
}

// at places the label so that p is the given shares of its width from the left
// and of its height from the bottom.
func (l label) at(p point, ax, ay length) caption {
	corner := p.Sub(pt(ax*l.w, ay*l.h))
	return caption{label: l, box: rect{Min: corner, Max: corner.Add(pt(l.w, l.h))}, align: ax}
}

// upwards places the label to read from bottom to top, with p the middle of its left side.
func (l label) upwards(p point) caption {
	return caption{label: l, box: box(p.X, p.Y-l.w/2, p.X+l.h, p.Y+l.w/2), align: 0.5, vertical: true}
}

func (c *canvas) write(captions ...caption) {
	d := c.device
	d.SetColor(black)
	for _, t := range captions {
		top := t.box.Max.Y
		if t.vertical {
			top = -t.box.Min.X
		}
		for _, l := range t.lines {
			d.Push()
			left := t.box.Min.X
			if t.vertical {
				d.Rotate(math.Pi / 2)
				left = t.box.Min.Y
			}
			d.Translate(pt(left+t.align*(t.w-l.width), floor(top-l.ascent+0.5)))
			for _, ch := range l.chars {
				face := font.Face{Font: font.Font{Size: ch.size}, Face: ch.font}
				d.FillString(face, pt(ch.x-l.chars[0].x, floor(ch.rise+0.5)), string(ch.r))
			}
			d.svg.transcript(textOf(l.chars), d.matrix, t.size, l.width)
			d.Pop()
			top -= l.ascent + l.descent
		}
	}
}
