package figures

import "image/color"

// A palette holds an image's colours, at most 256, added as they are needed.
// The first is the white background.
type palette struct {
	colours []color.RGBA
	inks    map[color.RGBA]*ink
}

func newPalette() palette {
	return palette{colours: []color.RGBA{white}, inks: map[color.RGBA]*ink{}}
}

const (
	maxColours = 256 // of a PNG's palette
	maxBlends  = 224 // the rest are kept for pure inks
)

// shades is the number of steps of coverage along an antialiased edge.
const shades = 16

func shadeOf(cover uint8) int { return (int(cover)*shades + 128) >> 8 }

// An ink is a colour to paint with, and the blends of it found so far.
type ink struct {
	palette *palette
	index   uint8
	blends  [256][shades]uint16 // by colour beneath and shade: 1 + index, or 0
}

func (p *palette) ink(c color.RGBA) *ink {
	k := p.inks[c]
	if k == nil {
		k = &ink{palette: p, index: p.find(c, 0, maxColours)}
		p.inks[c] = k
	}
	return k
}

// over returns the colour of a pixel after the ink has covered cover/255 of it.
func (k *ink) over(beneath, cover uint8) uint8 {
	shade := shadeOf(cover)
	if shade == 0 {
		return beneath
	}
	if shade == shades {
		return k.index
	}
	known := &k.blends[beneath][shade]
	if *known == 0 {
		*known = 1 + uint16(k.palette.blend(beneath, k.index, shade))
	}
	return uint8(*known - 1)
}

// blend mixes two colours. Blends leave room for pure inks, and settle for a
// near colour more readily as the palette fills and where marks cross.
func (p *palette) blend(beneath, above uint8, shade int) uint8 {
	a, b := p.colours[beneath], p.colours[above]
	mix := func(x, y uint8) uint8 { return uint8((int(x)*(shades-shade) + int(y)*shade) / shades) }
	tolerance := 6 + len(p.colours)/10
	if beneath != 0 {
		tolerance *= 2
	}
	return p.find(color.RGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), 255}, tolerance, maxBlends)
}

// find returns the index of the colour nearest to c. If that is further than
// the tolerance, and there are fewer colours than the limit, it adds c.
func (p *palette) find(c color.RGBA, tolerance, limit int) uint8 {
	nearest, least := 0, 1<<30
	for i, k := range p.colours {
		r, g, b := int(k.R)-int(c.R), int(k.G)-int(c.G), int(k.B)-int(c.B)
		if d := r*r + g*g + b*b; d < least {
			nearest, least = i, d
		}
	}
	if least > tolerance*tolerance && len(p.colours) < limit {
		p.colours = append(p.colours, c)
		return uint8(len(p.colours) - 1)
	}
	return uint8(nearest)
}
