package audit

import (
	"errors"
	"fmt"
	"math"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/sensitivity"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// A convention is the same claim, tested against another valid definition of its quantity.
type convention struct {
	*test
	about func() string
}

func called(name string) func() string { return func() string { return name } }

// under returns the test with R0 replaced by another function of the parameters.
func (t *test) under(r0 func(*analysis.Case) (float64, error), indices func(*analysis.Case) ([]float64, error)) *test {
	other := *t
	other.read = func(c *analysis.Case) ([]quantity.Reading, error) {
		var r quantity.Reading
		var v float64
		var err error
		switch i := c.Scenario.Parameter(t.Of.Parameter); {
		case t.Of.Kind == quantity.R0:
			v, err = r0(c)
			r = quantity.Numbers(formulaNoise+generation.Noise(c), v)
		case indices != nil:
			var all []float64
			all, err = indices(c)
			if err == nil {
				r = quantity.Index(all[i], rootNoise)
			}
		default:
			v, err = sensitivity.ByDifferences(c, i, r0)
			r = quantity.Index(v, differenceNoise)
		}
		if dfe, err := equilibria.DiseaseFree(c); err == nil {
			r.X = dfe.X
		}
		return []quantity.Reading{r}, err
	}
	return &other
}

// AboutR0 reports whether a quantity is R0 or one of its indices.
func AboutR0(q *spec.Quantity) bool {
	return q.Kind == quantity.R0 || q.Kind == quantity.Sensitivity && q.Of.Kind == quantity.R0
}

// conventions returns the other ways to define the claim's quantity.
func (t *test) conventions() (list []convention) {
	if t.isOfInferredSplit() {
		return []convention{{t.underOwnSplit(false), called("another valid split of F and V")}}
	}
	if AboutR0(t.Of) {
		list = t.otherR0s()
	} else {
		list = t.compoundConventions()
	}
	if t.Of.Kind == quantity.Sensitivity {
		list = append(list, convention{t.unnormalised(), called("the plain derivative, rather than the normalised index")})
	}
	return list
}

// otherR0s returns the other valid reproduction numbers. A paper with a valid formula has chosen
// its own, and its numbers must follow that one.
func (t *test) otherR0s() (list []convention) {
	if t.ID != spec.R0Formula && t.Published() != nil && t.Published().Holds() {
		if t.Published().Verdict != result.Reproduced || t.Of.Kind != quantity.R0 {
			list = []convention{{t.under(generation.Published, sensitivity.OfPublished), called("the paper's own formula for R0")}}
		}
		if t.Formula == nil || t.Of.Kind != quantity.R0 { // but it may give a second formula beside it
			return list
		}
	}
	r0, err := generation.R0(t.own)
	if err != nil {
		return list
	}
	for _, d := range generation.Definitions(t.own.Model, t.Formula != nil) {
		// One that happens to equal R0 here adds nothing for a number, though it may for a formula.
		value, err := d.R0(t.own)
		coincides := math.Abs(value-r0) <= formulaNoise*r0
		if err == nil && (!coincides || t.Formula != nil) {
			list = append(list, convention{t.under(d.R0, nil), func() string { return d.About(t.own) }})
		}
	}
	// With beta*S*I, textbooks write beta*S0/gamma. With beta*S*I/N, only a formula can show that it was meant.
	if t.Of.Kind == quantity.R0 && (t.Formula != nil || generation.IsMassAction(t.own.Model)) {
		if start, err := generation.AtStart(t.own); err == nil && (start > 1) == (r0 > 1) {
			list = append(list, convention{t.under(generation.AtStart, nil), called("R0 taken at the initial number of susceptibles rather than the whole population")})
		}
	}
	return list
}

// unnormalised returns the test of dQ/dp in place of (p/Q) dQ/dp. Papers call both a sensitivity index.
func (t *test) unnormalised() *test {
	index := t
	value := func(c *analysis.Case) ([]quantity.Reading, error) { return quantity.Read(c, t.Of.Of, t.Until) }
	if AboutR0(t.Of) && t.Published() != nil && t.Published().Holds() {
		index = t.under(generation.Published, sensitivity.OfPublished)
		value = func(c *analysis.Case) ([]quantity.Reading, error) {
			r0, err := generation.Published(c)
			return []quantity.Reading{quantity.Numbers(0, r0)}, err
		}
	}
	other := *t
	other.read = func(c *analysis.Case) ([]quantity.Reading, error) {
		readings, err := index.read(c)
		if err != nil {
			return nil, err
		}
		values, err := value(c)
		p := c.P[c.Scenario.Parameter(t.Of.Parameter)]
		if err != nil || p == 0 || len(values) != len(readings) {
			return nil, errors.New("the index does not give the derivative")
		}
		for k, r := range readings {
			scale := values[k].Real() / p
			readings[k].Values, readings[k].Noise = []complex128{complex(r.Real()*scale, 0)}, []float64{r.Noise[0] * math.Abs(scale)}
		}
		return readings, nil
	}
	return &other
}

// otherConvention looks for a convention under which a formula or theorem holds. It returns the
// evidence in words, or "", and the number of points behind it.
func (t *test) otherConvention() (message string, points int) {
	for _, other := range t.conventions() {
		if t.When.Node == nil && other.try(t.own, nil).outcome != holds {
			continue
		}
		e := other.gather()
		if e.passes() {
			return fmt.Sprintf("At all %d points tested this agrees with %s", e.held, other.about()), e.held
		}
	}
	return "", 0
}

// ambiguousIndex says why an index that differs is no evidence: its parameter cannot move alone without
// parting N from the size of the population, and the paper may have moved the two together.
func (t *test) ambiguousIndex() error {
	if t.Of.Kind != quantity.Sensitivity || AboutR0(t.Of) && t.Published() != nil {
		return nil
	}
	s, i := t.sampler(), t.Scenario.Parameter(t.Of.Parameter)
	moved := t.own.Varied(i, nudge*t.own.P[i])
	for _, size := range s.sizes {
		if !size.holds(moved) {
			return fmt.Errorf("with the other parameters held it differs, but %s equals the size of the population, and the paper may have kept it so as %s moves",
				t.Scenario.Parameters[size.parameter].Name, t.Of.Parameter)
		}
	}
	return nil
}
