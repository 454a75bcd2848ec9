package picture

import (
	"image"
	"slices"
)

// findCovers returns the boxes drawn inside a frame.
func findCovers(contrast *raster, frame Box) []Box {
	const largestShare = 0.4 // of the frame's area
	roundness := max(4, 0.012*frame.diagonal())
	var covers []Box
	for _, b := range rulingOf(contrast, paleLevel, int(3*roundness)).rectangles(roundness) {
		// A band from side to side is shading, or lies between two rules.
		isBand := b.width() > frame.width()-roundness || b.height() > frame.height()-roundness
		isNew := !slices.ContainsFunc(covers, func(c Box) bool { return c.encloses(b) })
		if isNew && !isBand && b.area() < largestShare*frame.area() && !b.pixels().Intersect(frame.pixels()).Empty() {
			covers = append(covers, b.grown(2))
		}
	}
	return covers
}

// findCaptions returns a box round each line of text in the frame, with room on both sides for a legend's key.
// Text is a low, wide patch of ink that a row crosses many times.
func (k *ink) findCaptions() []Box {
	const (
		lowest, tallest = 0.008, 0.05 // of the frame's diagonal
		wordSpace       = 0.008
		keyLength       = 0.12
		fewestStrokes   = 4
	)
	diagonal, inside := k.frame.diagonal(), k.frame.pixels().Intersect(k.strength.bounds())
	// Only what stands apart from the curves is joined up into lines.
	letters := newRaster(k.strength.width, k.strength.height)
	for _, blob := range k.strength.blobs(inside, darkLevel) {
		if float64(blob.Dy()) > tallest*diagonal || float64(blob.Dx()) > widestCover*k.frame.width() {
			continue
		}
		joined := image.Rect(blob.Min.X, blob.Min.Y, blob.Max.X+k.pixels(wordSpace), blob.Max.Y).Intersect(inside)
		isDash := float64(blob.Dy()) < lowest*diagonal
		for y := joined.Min.Y; y < joined.Max.Y && !isDash; y++ {
			for x := joined.Min.X; x < joined.Max.X; x++ {
				letters.set(x, y, 1)
			}
		}
	}
	var captions []Box
	for _, word := range letters.blobs(inside, 0) {
		b, middle := boxOf(word), (word.Min.Y+word.Max.Y)/2
		darkest := k.strength.largestAround((word.Min.X+word.Max.X)/2, middle, word.Dy())
		strokes := spans(word.Dx(), 0, func(i int) bool { return k.strength.at(word.Min.X+i, middle) > darkest/2 })
		isLine := b.height() <= tallest*diagonal && b.width() >= 2*b.height() && b.width() <= widestCover*k.frame.width()
		if isLine && len(strokes) >= fewestStrokes {
			b = b.grown(1.3 * b.height())
			captions = append(captions, Box{b.Left - keyLength*diagonal, b.Top, b.Right + keyLength*diagonal, b.Bottom})
		}
	}
	return captions
}
