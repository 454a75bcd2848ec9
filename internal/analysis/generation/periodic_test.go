package generation

import (
	"testing"

	"epirepro/internal/analysis/analysistest"
)

// Without infection S = b (1 + (cos t + sin t)/2), so the mean of βS is 1.2 b, and that of β times
// that of S is b. With one infected state, those over g are R0 and the averaged R0.
const seasonalBirths = `
model:
  period: 2*pi
  equations: {S: b*(1 + cos(t)) - S - (1 + a*sin(t))*S*I, I: (1 + a*sin(t))*S*I - g*I}
parameters: {a: 0.8, b: 2, g: 1}
r0: {infected: [I]}`

func TestTheAveragedR0IsAConventionOnOneSideOnly(t *testing.T) {
	for b, convention := range map[float64]float64{2: 2, 0.9: 1.08, 0.5: 0.5} {
		c := analysistest.With(analysistest.Case(t, seasonalBirths), "b", b)
		got := []float64{analysistest.Must(R0(c)), analysistest.Must(Averaged(c)), Conventions(c)[0].Value}
		analysistest.Near(t, "R0, its average and the convention", 1e-5, got, 1.2*b, b, convention)
		if excess := PeriodicExcess(c); (excess > 0) != (1.2*b > 1) {
			t.Errorf("at b = %g the excess is %g", b, excess)
		}
	}
}

func TestANegativeContactRateIsAFlaw(t *testing.T) {
	c := analysistest.Case(t, seasonalBirths)
	if SeasonalFlaw(c) != "" || SeasonalFlaw(analysistest.With(c, "a", 1.1)) == "" {
		t.Error("only a swing above 1 makes the contact rate negative")
	}
}

func TestAStateThatOnlyWaitsDoesNotMakeVSingular(t *testing.T) {
	c := analysistest.Case(t, `
model:
  equations: {S: -3*S*I, E: 3*S*I - 3*S(t - 5)*I(t - 5), I: 3*S(t - 5)*I(t - 5) - 2*I, R: 2*I}
initial: {S: 0.99, I: 0.01}
r0: {infected: [E, I]}`)
	analysistest.Near(t, "R0", 1e-12, []float64{analysistest.Must(R0(c))}, 1.5)
}
