package explain_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"epirepro/internal/result"
)

const seirClaims = seir + "r0: {infected: [E, I]}\nclaims:\n"

// endemicPoint is seir's endemic point, from its closed form, at another gamma.
func endemicPoint(gamma float64) string {
	const a, beta, mu, sigma = 10, 0.001, 0.02, 0.2
	s := (sigma + mu) * (gamma + mu) / (beta * sigma)
	e := (a - mu*s) / (sigma + mu)
	return fmt.Sprintf("[%.3f, %.4f, %.4f]", s, e, sigma*e/(gamma+mu))
}

func TestTypicalSlipsAreNamed(t *testing.T) {
	for gamma, why := range map[float64]string{
		0.013:    "a moved decimal point",
		0.31:     "two digits swapped",
		0.18:     "one digit changed",
		0.2:      "the value of sigma",
		0.13 / 7: "days for weeks",
	} {
		list := examine(t, seirClaims+"- {of: endemic, is: "+endemicPoint(gamma)+"}").Claims[0].Explanations
		if list == nil || list[0].Strength != result.Strong || !strings.Contains(list[0].Message, why) {
			t.Errorf("gamma = %v: got %+v, want %s", gamma, list, why)
		}
	}
}

// With gamma = 0.31, R0 is 1.37741.
func TestStrengthNeedsDigits(t *testing.T) {
	explained(t, examine(t, seirClaims+"- {id: a, of: R0, is: 1.37741}"), "a", "strong gamma=0.31")
	for _, e := range examine(t, seirClaims+"- {of: R0, is: 1.4}").Claims[0].Explanations {
		if e.Strength != result.Weak {
			t.Errorf("got %+v", e)
		}
	}
}

func TestASlipThatBreaksAnotherClaimIsWeak(t *testing.T) {
	for _, other := range []string{"of: endemic.S, is: 165", "of: endemic.I, is: 40.6"} {
		for _, e := range examine(t, seirClaims+"- {of: R0, is: 1.37741}\n- {id: other, "+other+"}").Claims[0].Explanations {
			if e.Changes[0].Name == "gamma" && (e.Strength != result.Weak || !slices.Equal(e.Breaks, []string{"other"})) {
				t.Errorf("got %+v", e)
			}
		}
	}
}

// With gamma = 1.3, R0 is 0.344353 and the disease-free state is stable.
func TestSlipsAreTriedOnWords(t *testing.T) {
	const r0 = "- {id: r0, of: R0, is: 0.344353}\n"
	explained(t, examine(t, seirClaims+r0+"- {id: word, of: stability(dfe), is: stable}"), "word", "strong gamma=1.3")
	e := examine(t, seirClaims+r0+"- {id: word, of: stability(dfe), is: unstable}").Claims[0].Explanations[0]
	if !slices.Equal(e.Breaks, []string{"word"}) || e.Strength != result.Weak {
		t.Errorf("got %+v", e)
	}
}

func TestSignsNeedEverySizeAndEnoughDigits(t *testing.T) {
	for claim, want := range map[string]string{
		"of: sensitivity(gamma), is: 0.8667":                 result.Strong,
		"of: sensitivity(gamma), is: 0.9":                    result.Weak,
		"of: eigenvalues(dfe), is: [0.0200, 0.5032, 0.1552]": "",
	} {
		got := ""
		for _, e := range examine(t, seirClaims+"- {"+claim+"}").Claims[0].Explanations {
			if e.Kind == result.SignSlip {
				got = e.Strength
			}
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", claim, got, want)
		}
	}
}

func TestCausesPutChangedConclusionsFirst(t *testing.T) {
	r := examine(t, seirClaims+`
- {id: small, of: dfe.S, is: 513.7}
- {id: large, of: endemic.I, is: 71.93}
- {id: theorem, of: stability(dfe), is: stable, when: R0 < 2}`)
	var got []string
	for _, c := range r.Causes {
		got = append(got, c.Claims...)
	}
	if !slices.Equal(got, []string{"theorem", "large", "small"}) {
		t.Errorf("got %v", got)
	}
}

// Without its 2 the formula is still a part in a million off.
func TestARepairMustBeExact(t *testing.T) {
	explained(t, examine(t, seirClaims+"- {id: a, of: dfe.S, formula: 2*A/mu*(1 + gamma/25^4)}"), "a", "none")
}

func TestATheoremThatIsFalseAnywayFollowsFromNothing(t *testing.T) {
	r := examine(t, seir+`r0: {infected: [E, I], published: beta*A/(mu*(sigma + mu)*(gamma + mu))}
claims: [{id: a, of: stability(dfe), is: stable, when: R0 > 1}, {id: b, of: R0, is: 15.752}]`)
	explained(t, r, "a", "none")
	if slices.ContainsFunc(r.Claims[2].Explanations, func(e result.Explanation) bool { return e.Kind == result.Follows }) {
		t.Errorf("got %+v", r.Claims[2].Explanations)
	}
}
