package figures

import (
	"image"
	"slices"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-fonts/liberation/liberationserifitalic"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"
)

// em is the number of font units in the size of the text.
const em = 2048

// Symbols have serifs, so that I, l and 1 differ.
var (
	upright = lazyFont(liberationsansregular.TTF)
	italic  = lazyFont(liberationserifitalic.TTF)
)

func lazyFont(ttf []byte) func() *sfnt.Font {
	return sync.OnceValue(func() *sfnt.Font {
		f, err := sfnt.Parse(ttf)
		if err != nil {
			panic(err)
		}
		return f
	})
}

// A glyph is a character's shape in one font.
type glyph struct {
	missing  bool
	advance  length // as a share of the size, like ink
	ink      rect
	outline  sfnt.Segments // in font units, y pointing down
	pathData string
	masks    cache[affine, *image.Alpha]
}

// A cache holds values that depend only on their keys.
type cache[K comparable, V any] struct {
	mu     sync.Mutex
	values map[K]V
}

func (c *cache[K, V]) get(key K, compute func() V) V {
	c.mu.Lock()
	defer c.mu.Unlock()
	v, ok := c.values[key]
	if !ok {
		if c.values == nil {
			c.values = map[K]V{}
		}
		v = compute()
		c.values[key] = v
	}
	return v
}

type glyphKey struct {
	font *sfnt.Font
	r    rune
}

var glyphs cache[glyphKey, *glyph]

func glyphFor(f *sfnt.Font, r rune) *glyph {
	return glyphs.get(glyphKey{f, r}, func() *glyph {
		var buffer sfnt.Buffer
		index, err := f.GlyphIndex(&buffer, r)
		if err != nil || index == 0 {
			return &glyph{missing: true}
		}
		// At this size one unit of a fixed-point coordinate is one font unit.
		const size = fixed.Int26_6(em)
		advance, err := f.GlyphAdvance(&buffer, index, size, font.HintingNone)
		if err != nil {
			return &glyph{missing: true}
		}
		outline, err := f.LoadGlyph(&buffer, index, size, nil)
		if err != nil {
			return &glyph{missing: true}
		}
		b := outline.Bounds()
		return &glyph{
			advance:  length(advance) / em,
			ink:      box(length(b.Min.X)/em, -length(b.Min.Y)/em, length(b.Max.X)/em, -length(b.Max.Y)/em),
			outline:  slices.Clone(outline),
			pathData: pathData(outline),
		}
	})
}

// mask returns the coverage of the glyph's outline under m.
func (g *glyph) mask(m affine) *image.Alpha {
	return g.masks.get(m, func() *image.Alpha {
		place := func(p fixed.Point26_6) point { return m.apply(pt(length(p.X), length(p.Y))) }
		b := g.outline.Bounds()
		area := pixelsOf(extent(polyline{place(b.Min), place(b.Max)})).Inset(-1)
		z := vector.NewRasterizer(area.Dx(), area.Dy())
		for _, seg := range g.outline {
			var x, y [3]float32
			for i, arg := range seg.Args {
				p := place(arg)
				x[i], y[i] = float32(p.X)-float32(area.Min.X), float32(p.Y)-float32(area.Min.Y)
			}
			switch seg.Op {
			case sfnt.SegmentOpMoveTo:
				z.MoveTo(x[0], y[0])
			case sfnt.SegmentOpLineTo:
				z.LineTo(x[0], y[0])
			case sfnt.SegmentOpQuadTo:
				z.QuadTo(x[0], y[0], x[1], y[1])
			case sfnt.SegmentOpCubeTo:
				z.CubeTo(x[0], y[0], x[1], y[1], x[2], y[2])
			}
		}
		mask := new(image.Alpha)
		rasterize(z, mask)
		mask.Rect = area
		return mask
	})
}
