package picture

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"image/jpeg"
	"image/png"
)

// The limits of an image, which are checked before it is decoded.
const (
	MaxBytes  = 16 << 20
	MaxPixels = 25_000_000
	MaxSide   = 10_000
)

// workingSide is the longest side at which an image is read. Tolerances are shares of the frame,
// so more pixels would only cost time.
const workingSide = 1600

// Size checks an image's format and limits from its header, and returns its size in pixels.
func Size(data []byte) (image.Point, error) {
	if len(data) > MaxBytes {
		return image.Point{}, fmt.Errorf("it is larger than %d MB, the limit for an image", MaxBytes>>20)
	}
	readHeader := png.DecodeConfig
	if isJPEG(data) {
		readHeader = jpeg.DecodeConfig
	} else if !bytes.HasPrefix(data, []byte("\x89PNG")) {
		return image.Point{}, errors.New("it is neither a PNG nor a JPEG image")
	}
	header, err := readHeader(bytes.NewReader(data))
	if err != nil {
		return image.Point{}, fmt.Errorf("it is damaged (%v)", err)
	}
	size := image.Pt(header.Width, header.Height)
	if max(size.X, size.Y) > MaxSide || size.X*size.Y > MaxPixels {
		return size, fmt.Errorf("it is %d by %d pixels; the limits are %d a side and %d million in all", size.X, size.Y, MaxSide, MaxPixels/1_000_000)
	}
	if min(size.X, size.Y) < 1 {
		return size, errors.New("it has no pixels")
	}
	return size, nil
}

func isJPEG(data []byte) bool { return bytes.HasPrefix(data, []byte("\xff\xd8")) }

// decode returns an image as it looks on white paper, reduced by a whole factor to the working size.
func decode(data []byte) (page *image.RGBA, factor int, err error) {
	size, err := Size(data)
	if err != nil {
		return nil, 0, err
	}
	read := png.Decode
	if isJPEG(data) {
		read = jpeg.Decode
	}
	source, err := read(bytes.NewReader(data))
	if err != nil {
		return nil, 0, fmt.Errorf("it is damaged (%v)", err)
	}
	page = image.NewRGBA(image.Rectangle{Max: size})
	draw.Draw(page, page.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(page, page.Rect, source, source.Bounds().Min, draw.Over)
	factor = (max(size.X, size.Y) + workingSide - 1) / workingSide
	if factor > 1 {
		page = reduce(page, factor)
	}
	return page, factor, nil
}

// reduce makes one pixel of each square. It goes half way from the square's mean to its darkest,
// since the mean alone would fade a hairline away.
func reduce(source *image.RGBA, factor int) *image.RGBA {
	size := source.Rect.Size().Add(image.Pt(factor-1, factor-1)).Div(factor)
	small := image.NewRGBA(image.Rectangle{Max: size})
	for y := range size.Y {
		for x := range size.X {
			square := image.Rect(x*factor, y*factor, (x+1)*factor, (y+1)*factor).Intersect(source.Rect)
			for channel := range 4 {
				sum, darkest := 0, 255
				for v := square.Min.Y; v < square.Max.Y; v++ {
					for u := square.Min.X; u < square.Max.X; u++ {
						level := int(source.Pix[source.PixOffset(u, v)+channel])
						sum += level
						darkest = min(darkest, level)
					}
				}
				small.Pix[small.PixOffset(x, y)+channel] = uint8((sum/(square.Dx()*square.Dy()) + darkest) / 2)
			}
		}
	}
	return small
}

// A colour is red, green and blue, from 0 to 255.
type colour [3]int

func colourAt(page *image.RGBA, x, y int) colour {
	pixel := page.Pix[page.PixOffset(x, y):]
	return colour{int(pixel[0]), int(pixel[1]), int(pixel[2])}
}

// contrast is the largest difference in any channel, from 0 to 1. By it, yellow stands out on white.
func (c colour) contrast(other colour) float32 {
	red, green, blue := c[0]-other[0], c[1]-other[1], c[2]-other[2]
	return float32(max(red, -red, green, -green, blue, -blue)) / 255
}

// saturation is 0 for a grey and 1 for a pure colour.
func (c colour) saturation() float32 {
	return float32(max(c[0], c[1], c[2])-min(c[0], c[1], c[2])) / 255
}

// commonest returns the commonest colour among the pixels of a region that pass a test,
// with shades that differ only by noise counted together, and how many they are.
func commonest(page *image.RGBA, region image.Rectangle, include func(x, y int) bool) (colour, int) {
	const shades = 32 // of each channel
	type tally struct {
		count int
		sum   colour
	}
	tallies := make([]tally, shades*shades*shades)
	best := &tallies[0]
	for y := region.Min.Y; y < region.Max.Y; y++ {
		for x := region.Min.X; x < region.Max.X; x++ {
			if !include(x, y) {
				continue
			}
			c := colourAt(page, x, y)
			t := &tallies[(c[0]*shades/256*shades+c[1]*shades/256)*shades+c[2]*shades/256]
			t.count++
			t.sum = colour{t.sum[0] + c[0], t.sum[1] + c[1], t.sum[2] + c[2]}
			if t.count > best.count {
				best = t
			}
		}
	}
	n := max(1, best.count)
	return colour{best.sum[0] / n, best.sum[1] / n, best.sum[2] / n}, best.count
}

// contrastWith returns each pixel's contrast with the nearest of some colours.
func contrastWith(page *image.RGBA, backgrounds ...colour) *raster {
	r := newRaster(page.Rect.Dx(), page.Rect.Dy())
	for y := range r.height {
		row, pixels := r.row(y), page.Pix[y*page.Stride:]
		for x := range row {
			if x > 0 && [3]byte(pixels[4*x:]) == [3]byte(pixels[4*x-4:]) { // as most pixels are
				row[x] = row[x-1]
				continue
			}
			row[x] = 1
			for _, background := range backgrounds {
				row[x] = min(row[x], colourAt(page, x, y).contrast(background))
			}
		}
	}
	return r
}
