package figures

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
)

// An encoder writes paletted PNGs, and keeps its buffers from one to the next.
type encoder struct {
	buffer *png.EncoderBuffer
	out    bytes.Buffer
}

func (e *encoder) Get() *png.EncoderBuffer  { return e.buffer }
func (e *encoder) Put(b *png.EncoderBuffer) { e.buffer = b }

func (e *encoder) encode(pixels []uint8, w, h int, colours []color.RGBA) ([]byte, error) {
	img := &image.Paletted{Pix: pixels, Stride: w, Rect: image.Rect(0, 0, w, h)}
	for _, c := range colours {
		img.Palette = append(img.Palette, c)
	}
	e.out.Reset()
	err := (&png.Encoder{CompressionLevel: png.BestSpeed, BufferPool: e}).Encode(&e.out, img)
	return bytes.Clone(e.out.Bytes()), err
}
