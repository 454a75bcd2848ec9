package uncertainty

import "math"

const (
	fewestBins, mostBins = 8, 50  // bounds on √n: enough to show a shape, and few enough to see
	narrowestBin         = 1e-300 // keeps the width's power of ten from underflowing
)

// histogram counts sorted values in bins 1, 2 or 5 times a power of ten wide.
func histogram(sorted []float64) (edges []float64, counts []int) {
	low, high := sorted[0], sorted[len(sorted)-1]
	bins := min(max(math.Sqrt(float64(len(sorted))), fewestBins), mostBins)
	width := high/bins - low/bins
	if isConstant(sorted) {
		width = magnitude(sorted) / 100
	}
	edge, width := roundGrid(max(width, narrowestBin))

	first := math.Floor(low/width) + 1
	for edge(first) > low {
		first--
	}
	edges, counts = []float64{edge(first), edge(first + 1)}, []int{0}
	for _, y := range sorted {
		for right := edges[len(counts)]; y >= right && right < high; right = edges[len(counts)] {
			edges, counts = append(edges, edge(first+float64(len(edges)))), append(counts, 0)
		}
		counts[len(counts)-1]++
	}
	return edges, counts
}

// roundGrid returns the least round spacing not under atLeast, and a function for its multiples.
func roundGrid(atLeast float64) (multiple func(k float64) float64, spacing float64) {
	exponent := int(math.Floor(math.Log10(atLeast)))
	digit := 10.0
	for _, d := range []float64{5, 2, 1} {
		if d*math.Pow10(exponent) >= atLeast {
			digit = d
		}
	}
	multiple = func(k float64) float64 {
		if exponent < 0 {
			return k * digit / math.Pow10(-exponent) // 3/10 is 0.3; 3*0.1 is not
		}
		return k * digit * math.Pow10(exponent)
	}
	return multiple, multiple(1)
}
