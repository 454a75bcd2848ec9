package bifurcation

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/sensitivity"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/numeric"
)

// A Transcritical is the bifurcation at R0 = 1.
type Transcritical struct {
	Parameter int // -1 if no single one brings R0 to 1
	Value     float64
	Direction string
}

const (
	// A contact rate is preferred if its index is at least this, so that it alone can bring R0 to 1.
	leadingContact = 0.3
	// Indices that agree to this many parts are a tie, which the order of the table breaks.
	indexParts = 1e6
	// maxTried is the number of parameters tried in turn, each at about stepsPerCritical.
	maxTried         = 5
	stepsPerCritical = 100
	// R0 goes at least as the cube root of the contact rates, so 3 log R0 brackets the threshold.
	contactReach = 3
)

// ByInfluence returns the parameters that move R0: contact rates first, which leave the rest of the
// model alone, and then by the size of their index.
func ByInfluence(c *analysis.Case) ([]int, error) {
	indices, err := sensitivity.OfR0(c)
	var leading, others []int
	for i, index := range indices {
		if index > leadingContact && ContactRates(c.Model)[i] {
			leading = append(leading, i)
		} else if index != 0 {
			others = append(others, i)
		}
	}
	size := func(i int) float64 { return math.Round(indexParts * math.Abs(indices[i])) }
	larger := func(i, j int) int { return cmp.Compare(size(j), size(i)) }
	slices.SortStableFunc(leading, larger)
	slices.SortStableFunc(others, larger)
	return append(leading, others...), err
}

var contactRates = analysis.NewShared[[]bool]()

// ContactRates marks the parameters that act on new infections and on nothing else.
func ContactRates(m *analysis.Model) []bool {
	return contactRates.Get(m, func(m *analysis.Model) []bool {
		marked := m.Reaches(generation.SplitOf(m).Terms...)
		for _, f := range m.Flows() {
			if m.IsInfected(f.From) || !slices.ContainsFunc(f.Drivers, m.IsInfected) {
				for _, i := range m.Uses(f.Rate).Parameters {
					marked[i] = false
				}
			}
		}
		return marked
	})
}

var thresholds = analysis.NewMemo[Transcritical]()

// Threshold brings R0 to 1 with the most influential parameter that can, or else with all the
// contact rates together, and finds which way the endemic branch leaves.
func Threshold(c *analysis.Case) (Transcritical, error) { return thresholds.Get(c, findThreshold) }

func findThreshold(c *analysis.Case) (Transcritical, error) {
	none := Transcritical{Parameter: -1, Value: math.NaN()}
	order, err := ByInfluence(c)
	if err != nil {
		return none, err
	}
	var firstFailure error
	for _, i := range order[:min(len(order), c.Afford(stepsPerCritical, 1, maxTried))] {
		b, err := ThresholdIn(c, i)
		if b.Parameter >= 0 {
			return b, err
		}
		firstFailure = cmp.Or(firstFailure, err)
	}
	if at := scaleContacts(c); at != nil {
		none.Direction, err = direction(at)
		return none, err
	}
	return none, cmp.Or(firstFailure, errors.New("no parameter moves R0"))
}

// ThresholdIn is Threshold with parameter i alone.
func ThresholdIn(c *analysis.Case, i int) (Transcritical, error) {
	value, err := Critical(c, i)
	err = cmp.Or(err, structure.SetByHistory(c))
	if err != nil { // not finding one does not show that there is none, so this is no Absence
		return Transcritical{Parameter: -1, Value: math.NaN()}, errors.New(err.Error())
	}
	way, err := direction(c.Varied(i, value))
	return Transcritical{i, value, way}, err
}

// scaleContacts brings R0 to 1 by scaling every contact rate, for a model with so many routes of
// infection that closing one is not enough. It returns nil if that fails too.
func scaleContacts(c *analysis.Case) *analysis.Case {
	indices, err := sensitivity.OfR0(c)
	if err != nil {
		return nil
	}
	var contacts []int
	for i, index := range indices {
		if index > 0 && ContactRates(c.Model)[i] && !c.IsDerived(i) {
			contacts = append(contacts, i)
		}
	}
	scaled := func(logFactor float64) *analysis.Case {
		p, values := slices.Clone(c.P), make([]float64, len(contacts))
		for k, i := range contacts {
			values[k] = p[i] * math.Exp(logFactor)
		}
		c.SetAll(p, contacts, values)
		return c.At(p)
	}
	logR0 := func(logFactor float64) float64 {
		r0, _ := generation.R0(scaled(logFactor))
		return math.Log(r0)
	}
	here := logR0(0)
	far := -contactReach * here
	there := logR0(far)
	if brackets := here*there < 0; !brackets {
		return nil
	}
	logFactor, ok := numeric.Crossing(logR0, 0, far, here, there)
	if at := scaled(logFactor); ok && structure.Admissible(c.Model, at.P) {
		return at
	}
	return nil
}
