package render

import (
	"testing"

	"epirepro/internal/quantity"
	"epirepro/internal/result"
)

func TestProse(t *testing.T) {
	p := newPage(sample())
	for text, want := range map[string]markdown{
		"R0 <= 1 at beta = 2.5e-07.":         "R₀ ≤ 1 at β = 2.5×10⁻⁷.",
		"(-0.2-0.4i, -1e-5+2e-6i)":           `(−0.2−0.4i, −1×10⁻⁵+2×10⁻⁶i)`,
		"-mu_h*(R0 - 1)/(beta-k)^2":          "−μ<sub>h</sub>·(R₀ − 1)/(β−k)²",
		"5 x 10^-2, 2,4×10^3 and S^0.5":      "5×10⁻², 2,4×10³ and S^0.5",
		"claims beta-sweep, index-beta, 1-3": "claims beta-sweep, index-beta, 1-3",
		"eq-1e5, a1e5, alpha and betas":      "eq-1e5, a1e5, alpha and betas",
		"a well-known *fact* - or not":       `a well-known \*fact\* - or not`,
	} {
		if got := p.prose(text); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestNumbers(t *testing.T) {
	for _, c := range [][2]markdown{
		{show(result.Number(-1.23456789e-12)), "−1.23457×10⁻¹²"},
		{show(result.Number(1e9)), "1×10⁹"},
		{show(result.None), "—"},
		{percent(0.99999), "99.999%"},
		{apart(1.00000003, 1, 6), "1.00000003"},
		{show(result.Interval{0.99998, 1.00001}), "0.99998 to 1"},
		{percent(1), "100%"},
		{symbol("w12"), "w₁₂"},
		{symbol("contact_rate"), `contact\_rate`},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestQuantity(t *testing.T) {
	for of, want := range map[string]string{
		"R0":                           "R0",
		"endemic.I":                    "I at the endemic equilibrium",
		"stability(dfe)":               "the stability of the disease-free state",
		"jacobian(dfe, E, I)":          "the Jacobian at the disease-free state, in the block of E, I",
		"sensitivity(beta)":            "the sensitivity of R0 to beta",
		"sensitivity(beta, at(I, 30))": "the sensitivity of I at time 30 to beta",
		"direction":                    "the direction of the bifurcation at R0 = 1",
		"something(new)":               "something(new)",
	} {
		if got := quantity.InWords(of); got != want {
			t.Errorf("%s: got %q, want %q", of, got, want)
		}
	}
}
