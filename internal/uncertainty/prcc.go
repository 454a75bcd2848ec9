package uncertainty

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// collinear is the condition number past which the parameters' ranks cannot be told apart.
const collinear = 1e10

// PRCC returns the partial rank correlation of the response with each
// parameter, with an interval from Fisher's z (Marino and others 2008).
//
// One regression of the response's ranks on all the parameters' gives them
// all: if dropping a parameter would raise the residual sum of squares from
// s to s + d, its PRCC is ±√(d/(s + d)).
func (s *Study) PRCC() []Estimate {
	result := slices.Repeat([]Estimate{undefined()}, len(s.X[0]))
	y := s.responses()
	var varied []int
	var rows []float64
	for j := range result {
		if x := s.parameter(j); !isConstant(x) {
			varied, rows = append(varied, j), append(rows, scores(x)...)
		}
	}
	n, k := len(y), len(varied)
	if k == 0 || n <= k+2 || isConstant(y) {
		return result
	}
	var (
		x, response            = mat.NewDense(k, n, rows), mat.NewVecDense(n, scores(y))
		correlations, inverse  mat.SymDense
		cholesky               mat.Cholesky
		simple, slope, residue mat.VecDense
	)
	correlations.SymOuterK(1, x)
	definite := cholesky.Factorize(&correlations)
	if !definite || cholesky.Cond() > collinear {
		return result
	}
	if err := cholesky.InverseTo(&inverse); err != nil {
		return result
	}
	simple.MulVec(x, response)
	slope.MulVec(&inverse, &simple)
	residue.MulVec(x.T(), &slope)
	residue.SubVec(response, &residue)
	unexplained := mat.Dot(&residue, &residue)

	const rounding = 1e-20 // of a sum of squares of unit vectors: about (n·epsilon)²
	for i, j := range varied {
		b, r := slope.AtVec(i), 0.0
		if d := b * b / inverse.At(i, i); d > rounding {
			r = math.Copysign(math.Sqrt(d/(d+unexplained)), b)
		}
		low, high := fisherInterval(r, z95*math.Sqrt(fisherVariance(r, n, k)))
		result[j] = Estimate{r, low, high}
	}
	return result
}

// fisherVariance is the variance of atanh r for n samples of k parameters.
// The numerator allows for ranks, whose correlations scatter more than those
// of normal variables.
func fisherVariance(r float64, n, k int) float64 { return (1 + r*r/2) / float64(n-k-2) }

func fisherInterval(r, margin float64) (low, high float64) {
	z := math.Atanh(r)
	return math.Tanh(z - margin), math.Tanh(z + margin)
}

// NonMonotone reports for each parameter whether the response clearly both
// rises and falls with it, which makes its PRCC misleading. It compares the
// response's mean rank between slices of the parameter's range.
func (s *Study) NonMonotone() []bool {
	const fewest = 15     // samples in a slice, for its mean to be near normal
	const mostSlices = 12 // more would add chances of a false turn
	result := make([]bool, len(s.X[0]))
	y := s.responses()
	count := min(len(y)/fewest, mostSlices)
	if count < 3 || isConstant(y) {
		return result
	}
	y = scores(y)
	sorted := make([]float64, len(y))
	means, variances := make([]float64, count), make([]float64, count)
	for j := range result {
		x := s.parameter(j)
		if isConstant(x) {
			continue
		}
		for place, i := range order(x) {
			sorted[place] = y[i]
		}
		for b := range count {
			slice := sorted[b*len(y)/count : (b+1)*len(y)/count]
			means[b], variances[b] = stat.MeanVariance(slice, nil)
			variances[b] /= float64(len(slice))
		}
		result[j] = risesAndFalls(means, variances)
	}
	return result
}

// risesAndFalls reports whether a sequence of estimates does both, by far more than chance.
func risesAndFalls(means, variances []float64) bool {
	const decisive = 4.5   // standard errors, since all pairs of slices of all parameters are tried
	const rounding = 1e-12 // for slices with no variance at all
	typical := stat.Mean(variances, nil)
	var rises, falls bool
	for b := range means {
		for a := range b {
			margin := decisive*math.Sqrt(max(variances[a]+variances[b], 2*typical)) + rounding
			rises = rises || means[b] > means[a]+margin
			falls = falls || means[b] < means[a]-margin
		}
	}
	return rises && falls
}

// scores returns the ranks of x, centred and of unit length. Ties share their mean rank.
func scores(x []float64) []float64 {
	index, ranks := order(x), make([]float64, len(x))
	for first, end := 0, 0; first < len(x); first = end {
		for end < len(x) && x[index[end]] == x[index[first]] {
			end++
		}
		for _, i := range index[first:end] {
			ranks[i] = float64(first + end - len(x))
		}
	}
	floats.Scale(1/math.Sqrt(floats.Dot(ranks, ranks)), ranks)
	return ranks
}

// order returns the indices of x by rising value.
func order(x []float64) []int {
	index := make([]int, len(x))
	for i := range index {
		index[i] = i
	}
	slices.SortFunc(index, func(a, b int) int { return cmp.Compare(x[a], x[b]) })
	return index
}
