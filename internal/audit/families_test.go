package audit_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"epirepro/internal/printed"
	"epirepro/internal/result"
)

// A draft is a random paper in the making. Its claims come in pairs, one true by a closed form
// worked out here without the engine, and one clearly wrong.
type draft struct {
	*rand.Rand
	parameters   []string
	right, wrong []string
}

// draw adds a parameter with three digits, log-uniform between two values.
func (d *draft) draw(name string, low, high float64) float64 {
	v := printed.Round(low*math.Pow(high/low, d.Float64()), 3)
	d.parameters = append(d.parameters, fmt.Sprint(name, ": ", v))
	return v
}

func (d *draft) pair(format string, right, wrong any) {
	d.right, d.wrong = append(d.right, fmt.Sprintf(format, right)), append(d.wrong, fmt.Sprintf(format, wrong))
}

func (d *draft) number(of string, v float64) {
	d.pair(`of: "`+of+`", is: %.4e`, v, v*(1.2+d.Float64()))
}

func (d *draft) formula(of, formula string) {
	d.pair(`of: "`+of+`", formula: "%s"`, formula, "3*("+formula+")/2")
}

func (d *draft) theorem(of, right, wrong, when string) {
	d.pair(`of: "`+of+`", is: %s, when: `+when, right, wrong)
}

// thresholdTheorems hold in every family with a forward bifurcation.
func (d *draft) thresholdTheorems() {
	d.theorem("stability(dfe)", "stable", "unstable", "R0 < 1")
	d.theorem("stability(dfe)", "unstable", "stable", "R0 > 1")
	d.theorem("endemic", "exists", "none", "R0 > 1")
	d.theorem("endemic", "none", "exists", "R0 <= 1")
}

// Each family draws its parameters over many decades, adds its claims, and returns the rest of its spec.
var families = map[string]func(*draft) string{
	"strains": func(d *draft) string {
		mu, g1, g2 := d.draw("mu", 1e-3, 0.1), d.draw("g1", 0.05, 1), d.draw("g2", 0.05, 1)
		r1, r2 := d.draw("b1", 1.5, 10)/(g1+mu), d.draw("b2", 1e-5, 10)/(g2+mu)
		d.number("R0", max(r1, r2))
		d.number("endemic.I1", mu*(1-1/r1)/(g1+mu))
		d.pair(`of: R0, formula: "%s"`, "max(b1/(g1 + mu), b2/(g2 + mu))", "max(b1/(g1 + mu), b2/(g1 + mu))")
		d.pair(`of: R0, formula: "%s"`, "max(b2/(g2 + mu), b1/(g1 + mu))", "b1/(g1 + mu)")
		d.formula("endemic.S", "(g2 + mu)/b2")
		d.thresholdTheorems()
		return `model: {equations: {S: mu - b1*S*I1 - b2*S*I2 - mu*S, I1: b1*S*I1 - (g1 + mu)*I1, I2: b2*S*I2 - (g2 + mu)*I2}}
r0: {infected: [I1, I2]}`
	},
	"host and vector": func(d *draft) string {
		r, m, c := d.draw("r", 0.01, 0.5), d.draw("m", 0.02, 0.3), d.draw("c", 0.05, 1)
		a := d.draw("a", 1e-5, 10)
		square := a * c / (r * m)
		d.number("R0", math.Sqrt(square))
		d.number("R0", square)
		d.number("critical(a)", r*m/c)
		d.formula("R0", "a*c/(r*m)")
		d.formula("endemic.x", "(a*c - r*m)/(c*(a + r))")
		d.theorem("stability(endemic)", "stable", "unstable", "r < m")
		d.thresholdTheorems()
		return "model: {equations: {x: a*y*(1 - x) - r*x, y: c*x*(1 - y) - m*y}}\nr0: {infected: [x, y]}"
	},
	"relapse": func(d *draft) string {
		size := d.draw("N", 1, 1e7)
		mu, g, delta := d.draw("mu", 1e-3, 0.05), d.draw("g", 0.05, 1), d.draw("delta", 1e-3, 0.2)
		beta := d.draw("beta", 0.01/size, 3/size)
		critical := mu * (mu + g + delta) / (size * (delta + mu))
		d.number("R0", beta/critical)
		d.number("critical(beta)", critical)
		d.formula("R0", "beta*N*(delta + mu)/(mu*(mu + g + delta))")
		d.formula("endemic.S", "mu*(mu + g + delta)/(beta*(delta + mu))")
		d.thresholdTheorems()
		return `model: {equations: {S: mu*N - beta*S*I - mu*S, I: beta*S*I - (g + mu)*I + delta*R, R: g*I - (delta + mu)*R}}
r0: {infected: ` + []string{"[I]", "[I, R]"}[d.IntN(2)] + "}"
	},
	"closed": func(d *draft) string {
		s0 := d.draw("S0", 1, 1e6)
		i0, immune := d.draw("I0", s0/1e5, s0/50), d.draw("M", s0/100, s0)
		leaving := d.draw("g", 0.05, 0.5) + d.draw("alpha", 0.001, 0.2)
		k := d.draw("beta", 1.3*leaving/s0, 12*leaving/s0) / leaving
		final := 0.0
		for range 500 {
			final = s0 * math.Exp(-k*(s0+i0-final))
		}
		d.number("R0", k*(s0+i0+immune))
		d.number("R0", k*(s0+i0))
		d.number("limit.S", final)
		d.number("peak(I)", s0+i0-(1+math.Log(k*s0))/k)
		d.formula("R0", "beta*S0/(g + alpha)")
		d.formula("limit.S", "S0*exp(-beta*(S0 + I0 - S)/(g + alpha))")
		d.pair("of: endemic, is: %s", "none", "exists")
		return `model: {equations: {S: -beta*S*I, I: beta*S*I - (g + alpha)*I, R: g*I}}
initial: {S: S0, I: I0, R: M}
r0: {infected: [I]}`
	},
	"growing or shrinking": func(d *draft) string {
		d.draw("mu", 0.005, 0.03)
		leaving := d.draw("b", 0.005, 0.03) + d.draw("g", 0.1, 0.5)
		share := 1 - leaving/d.draw("beta", 1.5*leaving, 6*leaving)
		d.number("limit.I/N", share)
		d.number("endemic.I/N", share)
		return `model: {define: {N: S + I}, equations: {S: b*N - beta*S*I/N + g*I - mu*S, I: beta*S*I/N - (g + mu)*I}}
initial: {S: 990, I: 10}
r0: {infected: [I]}`
	},
	"vertical": func(d *draft) string {
		mu, g, p, beta := d.draw("mu", 0.01, 0.1), d.draw("g", 0.05, 0.5), d.draw("p", 0.05, 0.9), d.draw("beta", 1e-3, 3)
		d.number("R0", (beta+p*mu)/(g+mu))
		d.number("R0", beta/(g+mu-p*mu))
		d.formula("R0", "beta/(g + (1 - p)*mu)")
		d.formula("endemic.S", "(g + (1 - p)*mu)/beta")
		d.theorem("stability(dfe)", "unstable", "stable", "beta > g + mu")
		return `model: {equations: {S: mu*(1 - p*I) - beta*S*I - mu*S, I: beta*S*I + p*mu*I - (g + mu)*I}}
r0: {infected: [I]}`
	},
}

var papersPerFamily = flag.Int("papers", 3, "random papers of each family")

func TestTrueClaimsAreNeverAccusedAndWrongOnesNeverPass(t *testing.T) {
	for name, family := range families {
		t.Run(name, func(t *testing.T) {
			claims, undecided := 0, 0
			for seed := range *papersPerFamily {
				d := &draft{Rand: rand.New(rand.NewPCG(uint64(seed), 12))}
				model := family(d)
				model += "\nparameters: {" + strings.Join(d.parameters, ", ") + "}\n"
				texts := slices.Concat(d.right, d.wrong)
				a := start(t, model+"claims:\n- {"+strings.Join(texts, "}\n- {")+"}")
				for i, c := range a.Spec.Claims {
					j, isTrue := a.Judge(c), i < len(d.right)
					if isTrue && j.Verdict == result.Diverges || !isTrue && j.Holds() {
						t.Errorf("%s is %s: %s\n%s", texts[i], outcome(j), j.Message, model)
					}
					claims++
					if j.Verdict == result.Undecided {
						undecided++
						t.Logf("%s: %s", texts[i], j.Message)
					}
				}
			}
			// Only a relapse left out of r0.infected leaves anything open.
			if undecided > 0 && name != "relapse" || 6*undecided > claims {
				t.Errorf("%d of %d claims are undecided", undecided, claims)
			}
		})
	}
}
