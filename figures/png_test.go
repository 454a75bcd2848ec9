package figures

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"testing"

	"pgregory.net/rapid"
)

// The reference is the standard library's decoder, which also checks both checksums.
func TestPNGRoundTrip(t *testing.T) {
	greys := make([]color.RGBA, 256)
	for i := range greys {
		greys[i] = tint(black, float64(i)/255)
	}
	rapid.Check(t, func(t *rapid.T) {
		w, h := rapid.IntRange(1, 1500).Draw(t, "w"), rapid.IntRange(1, 8).Draw(t, "h")
		var pixels []uint8
		for len(pixels) < w*h {
			pixels = append(pixels, bytes.Repeat([]byte{rapid.Byte().Draw(t, "value")}, rapid.IntRange(1, 900).Draw(t, "run"))...)
		}
		img, err := png.Decode(bytes.NewReader(encodePNG(pixels, w, h, greys)))
		if err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(img.(*image.Paletted).Pix, pixels[:w*h]) {
			t.Error("the pixels differ")
		}
	})
}
