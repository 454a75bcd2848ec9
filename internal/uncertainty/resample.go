package uncertainty

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"
)

// PRCCRanges returns for each parameter the range in which the PRCC from
// someone else's samples falls 99.9% of the time, or -1 to 1 if it cannot
// tell. The study should have at least as many samples as they had.
//
// Where the ranks are almost fully explained, as
// for a sum or one dominant parameter, PRCCs scatter more than Fisher's z
// says and shrink in small samples; resampling the study measures both.
func (s *Study) PRCCRanges(theirSamples int) []Range {
	const (
		replicates = 60
		reach      = 3.47 // Student's t at 99.9% for so many replicates
	)
	ours := s.PRCC()
	k, size := len(ours), min(max(theirSamples, 1), len(s.Y))
	z := make([][]float64, k)
	random := rand.New(rand.NewPCG(1, 1))
	replicate := Study{X: make([][]float64, size), Y: make([]float64, size)}
	for range replicates {
		for i := range size {
			from := random.IntN(len(s.Y))
			replicate.X[i], replicate.Y[i] = s.X[from], s.Y[from]
		}
		for j, e := range replicate.PRCC() {
			z[j] = append(z[j], fisherZ(e.Value))
		}
	}
	ranges := make([]Range, k)
	for j, e := range ours {
		mean, variance := stat.MeanVariance(z[j], nil)
		variance = max(variance, fisherVariance(e.Value, size, k))
		margin := reach * math.Sqrt(variance*(1+float64(size)/float64(len(s.Y))))
		// A Latin hypercube of their size shrinks less than these plain resamples.
		low, high := min(mean, fisherZ(e.Value))-margin, max(mean, fisherZ(e.Value))+margin
		ranges[j] = Range{-1, 1}
		if !math.IsNaN(low) {
			ranges[j] = Range{min(math.Tanh(low), e.Value), max(math.Tanh(high), e.Value)}
		}
	}
	return ranges
}

// fisherZ is atanh, kept finite at ±1.
func fisherZ(r float64) float64 { return math.Atanh(r * (1 - sameValue)) }
