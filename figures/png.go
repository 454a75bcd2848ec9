package figures

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"sync"
)

// pngEncoder is the fastest that compresses: the default level takes three to ten times as long,
// for files a twentieth to a quarter smaller.
var pngEncoder = png.Encoder{CompressionLevel: png.BestSpeed, BufferPool: new(encoderPool)}

// An encoderPool saves setting up a megabyte of compression tables for each image.
type encoderPool struct{ pool sync.Pool }

func (p *encoderPool) Put(b *png.EncoderBuffer) { p.pool.Put(b) }

func (p *encoderPool) Get() *png.EncoderBuffer {
	b, _ := p.pool.Get().(*png.EncoderBuffer)
	return b
}

// encode returns the raster as a paletted PNG.
func (r *raster) encode() ([]byte, error) {
	picture := &image.Paletted{Pix: r.pixels, Stride: r.w, Rect: image.Rect(0, 0, r.w, r.h)}
	for _, c := range r.palette.colours {
		picture.Palette = append(picture.Palette, color.Color(c))
	}
	var out bytes.Buffer
	err := pngEncoder.Encode(&out, picture)
	return out.Bytes(), err
}
