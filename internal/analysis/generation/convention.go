package generation

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
)

// A Convention is another valid reproduction number, with the same threshold as R0.
type Convention struct {
	Value float64 // NaN where it is not valid
	About func() string
}

// maxNamedTerms is as many as a sentence can list.
const maxNamedTerms = 4

var errInvalidSplit = errors.New("that split of F and V is not valid here")

// Conventions returns the reproduction numbers that other splits of F and V give, and the powers
// of R0 that count a whole cycle of transmission. The list has the same order at any parameters.
func Conventions(c *analysis.Case) (list []Convention) {
	if _, err := R0(c); err != nil {
		return nil
	}
	for _, d := range definitionsOf(c.Model) {
		if d.isStaged {
			break
		}
		value, _ := d.R0(c)
		list = append(list, Convention{value, func() string { return d.About(c) }})
	}
	return list
}

// ByConvention returns the function that gives the kth of the Conventions.
func ByConvention(k int) func(*analysis.Case) (float64, error) {
	return func(c *analysis.Case) (float64, error) {
		if all := definitionsOf(c.Model); k < len(all) {
			return all[k].R0(c)
		}
		return math.NaN(), errInvalidSplit
	}
}

// A Definition is a way to form a reproduction number: a power of R0, or a choice of new infections.
type Definition struct {
	power      int
	events     []event
	isAveraged bool // it is a power of the R0 of a periodic model's averaged equations
	isStaged   bool // it counts a passage from one stage of infection to the next as a generation
}

// Definitions lists the Conventions, in their order. With staged, it goes on to the splits that
// count the stages of one infection as generations, which only a formula can show to be meant.
func Definitions(m *analysis.Model, staged bool) []Definition {
	return slices.DeleteFunc(slices.Clone(definitionsOf(m)), func(d Definition) bool { return d.isStaged && !staged })
}

// mostResplit is the number of infected states up to which other splits are tried, each at the cube of it.
const mostResplit = 300

var modelDefinitions = analysis.NewShared[[]Definition]()

func definitionsOf(m *analysis.Model) []Definition { return modelDefinitions.Get(m, findDefinitions) }

func findDefinitions(m *analysis.Model) (list []Definition) {
	hosts := Hosts(m)
	if hosts > 1 {
		list = append(list, Definition{power: 2})
	}
	if hosts == 3 {
		list = append(list, Definition{power: 3})
	}
	if m.IsPeriodic() {
		for power := 1; power <= min(max(hosts, 1), 2); power++ {
			list = append(list, Definition{power: power, isAveraged: true})
		}
	}
	if len(m.Infected) > mostResplit {
		return list
	}
	gains, stages := eventsOf(m)
	for _, events := range choices(gains) {
		list = append(list, Definition{events: events})
	}
	for _, events := range stagedChoices(gains, stages) {
		list = append(list, Definition{events: events, isStaged: true})
	}
	return list
}

// R0 returns the reproduction number so defined, or NaN and why it is not valid.
func (d Definition) R0(c *analysis.Case) (float64, error) {
	if c.IsPeriodic() {
		return d.periodicR0(c)
	}
	g, err := Of(c)
	if err != nil {
		return math.NaN(), err
	}
	if d.events == nil {
		return math.Pow(g.R0, float64(d.power)), nil
	}
	dfe, _ := equilibria.DiseaseFree(c)
	f := make([]float64, len(g.F()))
	for _, e := range d.events {
		e.addTo(f, c, dfe.X)
	}
	other, err := WithF(c, f, dfe.X)
	if err != nil || other.Flaw != "" || omitsCycle(g, f, len(c.Infected)) {
		return math.NaN(), errInvalidSplit
	}
	return other.R0, nil
}

// omitsCycle reports a class of states that keeps its own infection going by the F of g, but by
// none of f: a strain, or a reservoir that is never infected in return. Its threshold is then one that
// the R0 of f does not see. Within a class that f does touch, that R0 passes 1 before V turns singular.
func omitsCycle(g *Matrix, f []float64, n int) bool {
	reaches := make([]bool, n*n)
	for k := range reaches {
		reaches[k] = g.F()[k] > 0 || g.V()[k] < 0 || k/n == k%n
	}
	for via := range n { // Warshall's transitive closure
		for k := range reaches {
			reaches[k] = reaches[k] || reaches[k/n*n+via] && reaches[via*n+k%n]
		}
	}
	together := func(i, j int) bool { return reaches[i*n+j] && reaches[j*n+i] }
	infectsWithin := func(f []float64, class int) bool {
		for k, v := range f {
			if v > 0 && together(k/n, class) && together(k%n, class) {
				return true
			}
		}
		return false
	}
	for class := range n {
		if infectsWithin(g.F(), class) && !infectsWithin(f, class) {
			return true
		}
	}
	return false
}

func powerOf(number string, power int) string {
	return fmt.Sprintf("the %s of %s, which counts a whole cycle from host to host", map[int]string{2: "square", 3: "cube"}[power], number)
}

// About names the definition, a split by the terms that count at the disease-free state.
func (d Definition) About(c *analysis.Case) string {
	if c.IsPeriodic() {
		return d.aboutPeriodic()
	}
	if d.events == nil {
		return powerOf("R0", d.power)
	}
	dfe, _ := equilibria.DiseaseFree(c)
	var terms []string
	for _, e := range d.events {
		for _, r := range e.routes {
			for _, term := range r.terms {
				gradient := c.Linearize(c.Program(term), dfe.X).Gradient
				counts := slices.ContainsFunc(e.sources, func(k int) bool { return gradient[c.Infected[k]] != 0 })
				if counts && !slices.Contains(terms, term.String()) {
					terms = append(terms, term.String())
				}
			}
		}
	}
	if len(terms) > maxNamedTerms {
		return "the R0 of another valid split of F and V"
	}
	return "the R0 whose new infections are " + strings.Join(terms, " and ")
}

// AtStart returns R0 at the initial state less its infected, which is how some papers write it for
// a closed population.
func AtStart(c *analysis.Case) (float64, error) {
	x := c.Initial(c.P)
	if dfe, err := equilibria.DiseaseFree(c); err != nil || !dfe.OnLine || x == nil {
		return 0, errors.New("the disease-free state does not depend on the start")
	}
	for _, i := range c.Infected {
		x[i] = 0
	}
	g, err := SplitOf(c.Model).matrixAt(c, x)
	if err != nil {
		return 0, err
	}
	return g.R0, nil
}
