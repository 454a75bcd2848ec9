package figures

import (
	"fmt"
	"math"
	"strings"
)

var nan, inf = math.NaN(), math.Inf(1)

func sample(n int, lo, hi float64, f func(float64) float64) (xs, ys []float64) {
	for i := range n {
		x := lo + (hi-lo)*float64(i)/float64(n-1)
		xs, ys = append(xs, x), append(ys, f(x))
	}
	return xs, ys
}

// outbreak is a panel of four curves shaped like those of an SEIR model.
func outbreak(title string, size, speed float64) Panel {
	p := Panel{Title: title, X: Axis{Label: "Time $t$ (days)", Name: "t"}, Y: Axis{Label: "People"}}
	rise := func(t, at float64) float64 { return size / (1 + math.Exp(-speed*(t-at))) }
	for i, f := range []func(float64) float64{
		func(t float64) float64 { return size - rise(t, 30) },
		func(t float64) float64 { return rise(t, 30) - rise(t, 36) },
		func(t float64) float64 { return rise(t, 36) - rise(t, 50) },
		func(t float64) float64 { return rise(t, 50) },
	} {
		name := "SEIR"[i : i+1]
		s := Series{Label: "$" + name + "_{h}$ " + []string{"susceptible", "exposed", "infectious", "recovered"}[i], Name: name, Colour: i}
		s.X, s.Y = sample(700, 0, 100, f)
		p.Series = append(p.Series, s)
	}
	return p
}

func curve(label string, x Axis, y Axis, ys ...float64) Panel {
	s := Series{Label: label, Y: ys}
	for i := range ys {
		s.X = append(s.X, float64(i))
	}
	return Panel{X: x, Y: y, Series: []Series{s}}
}

func one(p Panel) Plot { return Plot{[]Panel{p}} }

func manyCurvesPlot() Plot {
	p := Panel{X: Axis{Label: "Time (years)"}, Y: Axis{Label: "$I_{h}^{*}/N$", Log: true}, Rules: []Rule{{Label: "printed 2.4·10⁻⁵", At: 2.4e-5, Colour: -1}}}
	for i := range 20 {
		s := Series{Label: fmt.Sprintf("$β_{h}$ = %.2f", 0.05*float64(i+1)), Colour: i}
		s.X, s.Y = sample(400, 0, 50, func(t float64) float64 { return 1e-3 * t * math.Exp(-t*(0.3-0.015*float64(i))) })
		p.Series = append(p.Series, s)
	}
	return one(p)
}

func bifurcationPlot() Plot {
	b := func(i float64) float64 { return (1 + 1.2/(1+10*i)) / (1 - i) }
	upperI, upper := sample(200, 0.155, 0.62, b)
	lowerI, lower := sample(200, 0, 0.155, b)
	return one(Panel{
		X: Axis{Label: "Contact rate $b$"}, Y: Axis{Label: "$I^{*}$ at equilibrium"},
		Series: []Series{
			{Label: "stable", X: upper, Y: upperI, Style: Solid},
			{Label: "stable", X: []float64{1, 2.2}, Y: []float64{0, 0}, Style: Solid},
			{Label: "unstable", X: lower, Y: lowerI, Style: Dashed, Colour: 1},
			{Label: "unstable", X: []float64{2.2, 3}, Y: []float64{0, 0}, Style: Dashed, Colour: 1},
			{Label: "bifurcation", X: []float64{1.74}, Y: []float64{0.155}, Style: Dots, Colour: -1, Note: "fold, $b$ = 1.740"},
			{X: []float64{2.2}, Y: []float64{0}, Style: Dots, Colour: -1, Note: "transcritical"},
			{X: []float64{2.21}, Y: []float64{0}, Style: Diamonds, Colour: -1, Note: "printed"},
		},
		Rules: []Rule{
			{Label: "$R_{0}$ = 1", At: 2.2, Vertical: true, Colour: -1}, {Label: "standard", At: 2.15, Vertical: true, Colour: 2},
			{Label: "low contact", At: 2.1, Vertical: true, Colour: 2}, {Label: "high contact", At: 3.1, Vertical: true, Colour: 2},
			{Label: "highest", At: 3.05, Vertical: true, Colour: 2},
		},
	})
}

func mixedPlot() Plot {
	phase := Panel{Title: "Phase portrait", X: Axis{Label: "$S$"}, Y: Axis{Label: "$I$"}}
	for k := range 3 {
		s := Series{Label: "trajectory", Arrows: true, Style: Solid}
		_, s.X = sample(500, 0, 14, func(t float64) float64 { return 333 + 300*math.Exp(-t/3)*math.Cos(t+2*float64(k)) })
		_, s.Y = sample(500, 0, 14, func(t float64) float64 { return 222 + 200*math.Exp(-t/3)*math.Sin(t+2*float64(k)) })
		phase.Series = append(phase.Series, s)
	}
	phase.Series = append(phase.Series, Series{Label: "unstable", X: []float64{1000}, Y: []float64{0}, Style: Rings, Colour: 1, Note: "disease-free"})
	eigen := Panel{Title: "Eigenvalues", X: Axis{Label: "Re $λ$"}, Y: Axis{Label: "Im $λ$"}, Rules: []Rule{{Label: "Re $λ$ = 0", Vertical: true, Colour: -1}},
		Series: []Series{
			{Label: "recomputed", X: []float64{-0.058, -0.058, -0.3}, Y: []float64{0.081, -0.081, 0}, Style: Dots},
			{Label: "printed", X: []float64{-0.058, -0.058}, Y: []float64{0.081, -0.081}, Style: Rings, Colour: 1},
			{Label: "other", X: []float64{-0.2}, Y: []float64{0}, Style: Crosses, Colour: 2},
		}}
	counts := Series{Label: "samples", Style: Histogram}
	counts.X, counts.Y = sample(31, 0, 4, func(x float64) float64 { return math.Round(900 * x * x * math.Exp(-2*x)) })
	counts.Y = counts.Y[1:]
	histogram := Panel{Title: "Distribution", X: Axis{Label: "$R_{0}$"}, Y: Axis{Label: "Samples"}, Series: []Series{counts},
		Rules: []Rule{{Label: "$R_{0}$ = 1", At: 1, Vertical: true, Colour: -1}}}
	return Plot{[]Panel{phase, eigen, histogram, outbreak("A title so long that it must wrap onto a second line to fit over its panel", 2.5e7, 0.2)}}
}

func mapPlot() Plot {
	f := &Field{Label: "$R_{0}$", Name: "R0", Level: 1, LevelLabel: "$R_{0}$ = 1"}
	f.X, _ = sample(60, 0, 0.5, math.Abs)
	f.Y, _ = sample(60, 0.05, 0.4, math.Abs)
	for _, gamma := range f.Y {
		_, row := sample(60, 0, 0.5, func(beta float64) float64 {
			if math.Hypot(beta-0.42, gamma-0.33) < 0.03 {
				return nan
			}
			return beta / (gamma + 0.05)
		})
		f.Z = append(f.Z, row)
	}
	return one(Panel{X: Axis{Label: "$β$", Name: "beta"}, Y: Axis{Label: "$γ$", Name: "gamma"}, Field: f,
		Series: []Series{{Label: "scenario", X: []float64{0.3}, Y: []float64{0.1}, Style: Dots, Colour: 1, Note: "baseline"}}})
}

func awkwardPlot() Plot {
	long := strings.Repeat("a very long label ", 12)
	x, log := Axis{Label: "ℛ₀ Sₕ 漢 \b $x_{i_{j}}^{2}$"}, Axis{Label: long, Log: true}
	return Plot{[]Panel{
		curve("", x, Axis{}, 5, 5, 5), curve("", x, log, 1, 1, 1), curve("", x, log, 0, -1, 0),
		curve("", x, Axis{}, 999.999, 1000, 1000.001), curve("", x, Axis{}, -1e308, 1.7e308), curve(long, x, log, 1e-300, 1e308),
		curve("", x, Axis{}, 1e-300, 3e-300), curve("", Axis{Label: long}, Axis{}), curve("gaps", x, Axis{}, 1, 2, nan, 3, inf, 2, 1),
		curve("", x, log, 20, 45), curve("", x, log, 0.3, 14), curve("", x, Axis{Min: 0, Max: 1}, -1, 1e300, 0.5, 0),
	}}
}

func indexBars() Bars {
	return Bars{
		Axis:   "Sensitivity index of $R_{0}$",
		Names:  []string{"beta_h", "mu_v", "gamma", "Lambda", "b"},
		Labels: []string{"$β_{h}$", "$μ_{v}$ death rate of mosquitoes", "$γ$", "$Λ$", "$b$"},
		Groups: []BarGroup{
			{Label: "recomputed", Name: "recomputed", Values: []float64{0.5, -1, -0.39, 0.002, 1}},
			{Label: "printed", Name: "printed", Values: []float64{0.5, -0.8, nan, 0, 1}, Marks: true},
			{Label: "PRCC", Name: "prcc", Values: []float64{0.6, -0.7, -0.2, nan, 0.9}, Low: []float64{0.5, -0.8, -0.3, nan, 0.85}, High: []float64{0.7, -0.6, -0.1, nan, 0.93}},
		},
	}
}

func signStrips() Strips {
	dots := func(x ...float64) []Series {
		return []Series{{Label: "computed", X: x, Y: make([]float64, len(x)), Style: Dots}}
	}
	return Strips{X: Axis{Label: "real part"}, Rows: []Strip{{"stable", dots(-2e-4, -0.39)}, {"unstable", dots(0, 2.4e-6, -12)}}}
}

// model builds a diagram from names, with ! for infected, and arrows such as
// "S>I:label". An influence has ~ for >, and the outside has no name.
func model(nodes string, arrows ...string) (d Diagram) {
	index := map[string]int{"": -1}
	for i, name := range strings.Fields(nodes) {
		name, infected := strings.CutSuffix(name, "!")
		index[name] = i
		d.Nodes = append(d.Nodes, Node{"$" + name[:1] + "_{" + name[1:] + "}$", infected})
	}
	for _, a := range arrows {
		ends, label, _ := strings.Cut(a, ":")
		from, to, _ := strings.Cut(strings.Replace(ends, "~", ">", 1), ">")
		d.Arrows = append(d.Arrows, Arrow{index[from], index[to], "$" + label + "$", strings.Contains(ends, "~")})
	}
	return d
}

// mortal gives each compartment an outflow.
func mortal(d Diagram) Diagram {
	for i, n := range d.Nodes {
		label := "$μ"
		if n.Infected {
			label = "$(μ + d)"
		}
		d.Arrows = append(d.Arrows, Arrow{From: i, To: -1, Label: label + n.Label[1:]})
	}
	return d
}

func diagrams() map[string]Diagram {
	tb := []string{">S1:Λ", "S1>E1:(1 − p_{1})λS_{1}", "S1>I1:p_{1}λS_{1}", "E1>I1:k_{1}E_{1}", "I1>R1:γ_{1}I_{1}",
		"S2>E2:(1 − p_{2})θλS_{2}", "S2>I2:p_{2}θλS_{2}", "E2>I2:k_{2}E_{2}", "I2>R2:γ_{2}I_{2}",
		"S1>S2:αS_{1}", "E1>E2:αE_{1}", "I1>I2:ταI_{1}", "R1>R2:αR_{1}",
		"E1>T:r_{1}E_{1}", "I1>T:r_{2}I_{1}", "E2>T:r_{3}E_{2}", "I2>T:r_{4}I_{2}"}
	return map[string]Diagram{
		"sir":   model("S I! R", "S>I:βSI/N", "I>R:γI"),
		"seirs": mortal(model("S E! I! R", ">S:Λ", "S>E:βSI/N", "E>I:σE", "I>R:γI", "R>S:ωR")),
		"sirt":  mortal(model("S I! R T!", ">S:Λ", "S>I:βSI", "I>T:τI", "I>R:γI", "T>R:δT")),
		"sitr":  mortal(model("S I! T! R", ">S:Λ", "S>I:βSI", "I>T:τI", "I>R:γI", "T>R:δT", "R>S:ωR")),
		"vector": mortal(model("Sh Ih! Rh Sv Iv!", ">Sh:μ_{h}N_{h}", ">Sv:A", "Sh>Ih:β_{h}bS_{h}I_{v}/(N_{h} + m)",
			"Ih>Rh:γ_{h}I_{h}", "Sv>Iv:β_{v}bS_{v}I_{h}/(N_{h} + m)", "Iv~Ih:", "Ih~Iv:")),
		"ages": mortal(model("Sb Ib! Sd Id!", ">Sb:Λ", "Sb>Ib:β_{b}S_{b}I_{b}", "Ib>Sb:γ_{b}I_{b}",
			"Sd>Id:β_{d}S_{d}I_{d}", "Id>Sd:γ_{d}I_{d}", "Sb>Sd:αS_{b}")),
		"tb":             mortal(model("S1 E1! I1! R1 S2 E2! I2! R2 T", tb...)),
		"tb-returns":     mortal(model("S1 E1! I1! R1 S2 E2! I2! R2 T", append(tb, "T~I1:(1 − q)δ_{1}T", "T~R1:qδ_{1}T", "T~I2:θ(1 − q)δ_{2}T", "T~R2:qδ_{2}T")...)),
		"tb-interleaved": mortal(model("S1 S2 E1! E2! I1! I2! R1 R2 T", tb...)),
		"branches": mortal(model("S V E! A! I! H! R", ">S:Λ", "S>V:νS", "V>S:ωV", "S>E:λS", "V>E:(1 − ε)λV", "E>A:(1 − p)σE", "E>I:pσE",
			"I>H:ηI", "A>R:γ_{A}A", "I>R:γ_{I}I", "H>R:γ_{H}H", "R>S:ξR", "H>:δH")),
		"reservoir": mortal(model("S I! R B!", ">S:Λ", "S>I:βSB/(K + B)", "I>R:γI", "I~B:ξI", "B~I:", "B>B:rB")),
	}
}

func samples() map[string]Figure {
	all := map[string]Figure{
		"single": one(outbreak("", 1000, 0.2)),
		"panels": Plot{[]Panel{outbreak("$R_{0}$ = 0.24", 1000, 0.1), outbreak("$R_{0}$ = 2.5", 1e5, 0.2), outbreak("Fast", 3e-5, 0.5), outbreak("Shares", 1, 0.3)}},
		"many":   manyCurvesPlot(), "bifurcation": bifurcationPlot(), "mixed": mixedPlot(),
		"map": mapPlot(), "awkward": awkwardPlot(), "bars": indexBars(), "strips": signStrips(),
	}
	for name, d := range diagrams() {
		all[name] = d
	}
	return all
}
