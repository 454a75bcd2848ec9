package paper

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"epirepro/internal/printed"
	"epirepro/internal/result"
)

// A staged model has susceptibles, one to four stages of infection, and recovery. Its R0 and its
// endemic point have closed forms, which are worked out here without the engine.
type staged struct {
	stages int
	waning bool
	names  []string
	values map[string]float64
}

func arbitraryModel(random *rand.Rand) staged {
	m := staged{stages: 1 + random.IntN(4), waning: random.IntN(2) == 0, values: map[string]float64{}}
	add := func(name string, low, high float64) {
		m.names, m.values[name] = append(m.names, name), printed.Round(low*math.Pow(high/low, random.Float64()), 2+random.IntN(2))
	}
	add("A", 1, 1000)
	add("mu", 1e-3, 0.05)
	size := m.values["A"] / m.values["mu"]
	for k := range m.stages {
		add(fmt.Sprint("b", k), 0.1/size, 2/size)
		add(fmt.Sprint("g", k), 0.05, 0.5)
	}
	add("d", 0.01, 0.2)
	if m.waning {
		add("w", 0.005, 0.1)
	}
	return m
}

func (m staged) with(name string, v float64) staged {
	values := map[string]float64{name: v}
	for _, other := range m.names {
		if other != name {
			values[other] = m.values[other]
		}
	}
	m.values = values
	return m
}

// solve returns R0 and the endemic point (S, the stages, R), which is negative if R0 < 1.
func (m staged) solve() (r0 float64, endemic []float64) {
	p, reach, force := m.values, 1.0, 0.0
	var stays []float64 // the time that one infection spends in each stage
	for k := range m.stages {
		g := p[fmt.Sprint("g", k)]
		stays = append(stays, reach/(g+p["mu"]+p["d"]*float64(k/max(1, m.stages-1)+1/m.stages)))
		reach, force = stays[k]*g, force+p[fmt.Sprint("b", k)]*stays[k]
	}
	recovered := reach / (p["mu"] + p["w"])
	incidence := (p["A"] - p["mu"]/force) / (1 - p["w"]*recovered)
	endemic = []float64{1 / force}
	for _, stay := range append(stays, recovered) {
		endemic = append(endemic, incidence*stay)
	}
	return force * p["A"] / p["mu"], endemic
}

func (m staged) spec(claims string) string {
	var force, infected, table []string
	equations, gain := "", "force*S"
	for k := range m.stages {
		force, infected = append(force, fmt.Sprintf("b%d*I%[1]d", k)), append(infected, fmt.Sprint("I", k))
		death := map[bool]string{true: " + d"}[k == m.stages-1]
		equations += fmt.Sprintf("    I%d: %s - (g%[1]d + mu%[3]s)*I%[1]d\n", k, gain, death)
		gain = fmt.Sprintf("g%d*I%[1]d", k)
	}
	for _, name := range m.names {
		table = append(table, fmt.Sprint(name, ": ", m.values[name]))
	}
	waning := map[bool]string{true: "w*R", false: "0"}[m.waning]
	return fmt.Sprintf("spec: 1\nmodel:\n  define: {force: %s}\n  equations:\n    S: A - force*S - mu*S + %s\n%s    R: %s - mu*R - %[2]s\nparameters: {%[5]s}\nr0: {infected: [%s]}\nclaims:\n%s",
		strings.Join(force, " + "), waning, equations, gain, strings.Join(table, ", "), strings.Join(infected, ", "), claims)
}

func endemicModel(random *rand.Rand) staged {
	for {
		if m := arbitraryModel(random); first(m.solve()) > 1.2 {
			return m
		}
	}
}

func first(r0 float64, _ []float64) float64 { return r0 }

func write(digits int, values ...float64) string {
	var texts []string
	for _, v := range values {
		texts = append(texts, strconv.FormatFloat(v, 'e', digits-1, 64))
	}
	return "[" + strings.Join(texts, ", ") + "]"
}

func TestRandomModelsAgainstClosedForms(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 60 {
		m := arbitraryModel(random)
		r := examine(t, m.spec(""))
		s := r.Scenarios[0]
		r0, endemic := m.solve()
		near(t, "R0", 1e-10, one(s.R0), r0)
		// The threshold theorem.
		if (s.Equilibria[0].Stability == "stable") != (r0 < 1) || len(s.Equilibria) != 1+int(min(1, r0)) || len(r.Findings) > 0 {
			t.Fatalf("R0 = %v gave %+v and %v for\n%s", r0, s.Equilibria, r.Findings, m.spec(""))
		}
		for k, name := range m.names {
			up, above := m.with(name, m.values[name]*math.Exp(1e-5)).solve()
			down, below := m.with(name, m.values[name]*math.Exp(-1e-5)).solve()
			got, want := []float64{float64(s.Sensitivity[k].Value)}, []float64{math.Log(up/down) / 2e-5}
			if r0 > 1.05 {
				near(t, "the endemic point", 1e-9, values(s.Equilibria[1].State), endemic...)
				got, want = append(got, float64(s.Equilibria[1].Sensitivity[1].Value[k].Value)), append(want, math.Log(above[1]/below[1])/2e-5)
			}
			if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-6*(1+math.Abs(b)) }) {
				t.Fatalf("indices of %s: got %v, and differences give %v", name, got, want)
			}
		}
	}
}

func TestCorrectValuesNeverDivergeAndWrongOnesAlways(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 1))
	for range 25 {
		m, claims := endemicModel(random), ""
		r0, endemic := m.solve()
		for digits := 1; digits <= 15; digits++ {
			claims += fmt.Sprintf("- {of: R0, is: %s}\n- {of: endemic, is: %s}\n", write(digits, r0), write(digits, endemic...))
		}
		// Past five digits a few units are under one part in a million, which is harmless.
		for digits := 2; digits <= 5; digits++ {
			for k, v := range []float64{r0, endemic[1]} {
				off := float64(3+random.IntN(5)) * math.Pow(10, math.Floor(math.Log10(v))+1-float64(digits))
				if wrong := v + off; math.Floor(math.Log10(printed.Round(wrong, digits))) == math.Floor(math.Log10(v)) {
					claims += fmt.Sprintf("- {of: %s, is: %s, expect: diverges}\n", []string{"R0", "endemic.I0"}[k], write(digits, wrong))
				}
			}
		}
		for _, c := range examineSpec(t, parse(t, m.spec(claims)), Verdicts).Claims {
			if c.Unexpected() {
				t.Errorf("%s is %s: %s: %s", c.Of, c.Printed, c.Verdict, c.Message)
			}
		}
	}
}

// mistype changes a value as a slip of the hand would, or arbitrarily.
func mistype(random *rand.Rand, v float64) float64 {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', -1, 64), "e")
	switch random.IntN(3) {
	case 0:
		return printed.Round(v*[]float64{0.01, 0.1, 10, 100}[random.IntN(4)], 6)
	case 1:
		if len(mantissa) > 2 && mantissa[0] != mantissa[2] && mantissa[2] != '0' {
			swapped, _ := strconv.ParseFloat(mantissa[2:3]+"."+mantissa[:1]+mantissa[3:]+"e"+exponent, 64)
			return swapped
		}
	}
	return printed.Round(v*math.Pow(1.2+2*random.Float64(), float64(2*random.IntN(2)-1)), 2)
}

// TestMistypedParameterIsFound is the measurement that the README and docs/explanations.md report.
func TestMistypedParameterIsFound(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 1))
	const trials = 200
	right := 0
	for range trials {
		m := endemicModel(random)
		r0, endemic := m.solve()
		name := m.names[random.IntN(len(m.names))]
		text := m.with(name, mistype(random, m.values[name])).spec(fmt.Sprintf("- {of: R0, is: %s}\n- {of: endemic, is: %s}\n", write(4, r0), write(5, endemic...)))
		c := examineSpec(t, parse(t, text), Verdicts).Claims[1]
		if c.Explanations != nil && slices.Equal(c.Explanations[0].Changes, result.Table[result.Number]{{Name: name, Value: result.Number(m.values[name])}}) {
			right++
		} else {
			t.Logf("missed %s = %v: got %+v", name, m.values[name], c.Explanations)
		}
	}
	t.Logf("the first explanation was right in %d of %d", right, trials)
	if right < trials {
		t.Fail()
	}
}

func TestArbitraryNumbersGetNoStrongExplanation(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 1))
	for range 100 {
		m := endemicModel(random)
		r0, endemic := m.solve()
		for i := range endemic {
			endemic[i] *= math.Exp(random.NormFloat64())
		}
		digits := 2 + random.IntN(7)
		claims := fmt.Sprintf("- {of: R0, is: %s}\n- {of: endemic, is: %s}\n", write(digits, r0*math.Exp(random.NormFloat64())), write(digits, endemic...))
		for _, c := range examineSpec(t, parse(t, m.spec(claims)), Verdicts).Claims {
			if c.Explanations != nil && c.Explanations[0].Strength == result.Strong {
				t.Errorf("%s is %s: %s", c.Of, c.Printed, c.Explanations[0].Message)
			}
		}
	}
}
