package estimate

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// A Loss says how an observation y scatters about its mean m.
type Loss int

const (
	LeastSquares     Loss = iota // normally, with one unknown variance
	Poisson                      // with variance m
	NegativeBinomial             // with variance m + m²/k
)

// Confidence is the level of every interval.
const Confidence = 0.95

const (
	// leastMean stands in for a mean of 0, under which a count would be impossible.
	leastMean = 1e-30
	// leastScatter is the scatter, as a share of the observations, that a perfect fit is taken to have.
	// Anything less would be the error of the model's solver.
	leastScatter = 1e-6
	// dispersionStep is the step in log k of the difference that gives the curvature.
	dispersionStep = 1e-2
)

// SumOfSquares returns Σ (y − m)².
func SumOfSquares(observed, means []float64) float64 {
	sum := 0.0
	for i, y := range observed {
		sum += (y - means[i]) * (y - means[i])
	}
	return sum
}

// normalVariance is the maximum-likelihood estimate of the variance under least squares.
func (p *Problem) normalVariance(means []float64) float64 {
	floor := max(leastScatter*leastScatter*floats.Dot(p.observed, p.observed), leastMean)
	return (SumOfSquares(p.observed, means) + floor) / float64(len(means))
}

// cost returns the negative logarithm of the likelihood. That of least squares is n/2·log(sse/n), in
// which the variance has been estimated and a constant left out.
func (p *Problem) cost(means []float64, k float64) float64 {
	if p.loss == LeastSquares {
		return float64(len(means)) / 2 * math.Log(p.normalVariance(means))
	}
	sum, logGammaK := 0.0, logGamma(k)
	for i, y := range p.observed {
		m := max(means[i], leastMean)
		sum += logGamma(y+1) - y*math.Log(m)
		if p.loss == Poisson {
			sum += m
		} else {
			sum += (y+k)*math.Log1p(m/k) - (logGamma(y+k) - logGammaK - y*math.Log(k))
		}
	}
	return sum
}

func logGamma(x float64) float64 {
	value, _ := math.Lgamma(x)
	return value
}

// variances returns that of each observation. Under each loss ∂cost/∂m = (m − y)/variance, and the
// Fisher information in m is 1/variance (McCullagh and Nelder, Generalized Linear Models, section 2.5).
func (p *Problem) variances(means []float64, k float64) []float64 {
	variances := make([]float64, len(means))
	if p.loss == LeastSquares {
		floats.AddConst(p.normalVariance(means), variances)
		return variances
	}
	for i, m := range means {
		m = max(m, leastMean)
		variances[i] = m
		if p.loss == NegativeBinomial {
			variances[i] += m * m / k
		}
	}
	return variances
}

// dispersionSlope returns ∂cost/∂log k of the negative binomial.
func (p *Problem) dispersionSlope(means []float64, k float64) float64 {
	sum, digammaK := 0.0, mathext.Digamma(k)
	for i, y := range p.observed {
		m := max(means[i], leastMean)
		sum += math.Log1p(m/k) + (y-m)/(k+m) - (mathext.Digamma(y+k) - digammaK)
	}
	return k * sum
}

// dispersionTerms returns that slope, and the size of the curvature that goes with it.
func (p *Problem) dispersionTerms(means []float64, k float64) (slope, curvature float64) {
	slope = p.dispersionSlope(means, k)
	further := p.dispersionSlope(means, k*math.Exp(dispersionStep))
	return slope, math.Abs(further-slope) / dispersionStep
}

// margin returns how far the cost rises at the ends of an interval, when that many unknowns are
// determined. It is χ²₁/2 for counts. For least squares it puts the sum of squares at
// 1 + F(1, n − p)/(n − p) times its least (Bates and Watts, Nonlinear Regression Analysis, section 6.1).
func (p *Problem) margin(determined int) float64 {
	const upperTail = (1 + Confidence) / 2
	if p.loss != LeastSquares {
		z := distuv.UnitNormal.Quantile(upperTail)
		return z * z / 2
	}
	n := len(p.observed)
	freedom := float64(max(n-determined, 1))
	t := distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(upperTail)
	return float64(n) / 2 * math.Log1p(t*t/freedom)
}

// Deviations returns each observation's standard deviation at the best fit.
func (f *Fit) Deviations() []float64 {
	deviations := f.problem.variances(f.Means, f.problem.dispersionAt(f.best.u))
	for i, variance := range deviations {
		deviations[i] = math.Sqrt(variance)
	}
	return deviations
}

// dispersionAt returns k, which only the negative binomial uses.
func (p *Problem) dispersionAt(u []float64) float64 {
	if p.loss != NegativeBinomial {
		return 1
	}
	return dispersion.value(u[p.inModel])
}

// IsPerfect reports that what is left of the observations is no more than their rounding might be.
func (f *Fit) IsPerfect() bool {
	const rounding = 1e-4
	observed := f.problem.observed
	return SumOfSquares(observed, f.Means) <= rounding*rounding*floats.Dot(observed, observed)
}
