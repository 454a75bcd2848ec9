package redraw

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

// A Role is what an input of a figure is.
type Role int

// The roles of an input.
const (
	Parameter Role = iota
	Varied         // one of the values of `vary`
	Initial
	ChangeTime // when one of a scenario's changes happens
	TimeUnit   // the model's time in one unit of the picture's
)

// An Input is one number that went into a figure, and may have been another.
type Input struct {
	Role     Role
	Name     string         // of the parameter or the state
	Scenario *spec.Scenario // the first that has it
	Own      bool           // that scenario sets it for itself
	Stated   float64
	Rounding float64 // half a unit of its last digit, if it is marked rounded
	// Balance names the state that makes up for a change in an initial value, if the total is kept.
	Balance string

	set setter
}

// A setter changes an input in a figure, or returns nil for a value that the model cannot have.
type setter func(f *Figure, value float64) *Figure

// Label names an input in a sentence.
func (in Input) Label() string {
	if in.Role == Initial {
		return in.Name + "(0)"
	}
	return in.Name
}

// Key names an input as a spec or results.json would.
func (in Input) Key() string {
	if in.Role == Initial {
		return "initial." + in.Name
	}
	return in.Name
}

// With returns the figure with an input at another value, or nil if it cannot have that.
func (f *Figure) With(in Input, value float64) *Figure { return in.set(f, value) }

// Inputs lists the numbers that went into the figure: the unit of time, then those of each run.
func (f *Figure) Inputs() []Input {
	list := []Input{{Role: TimeUnit, Name: "time", Scenario: f.runs[0].scenario, Stated: 1, set: func(f *Figure, unit float64) *Figure {
		other := f.with(f.runs)
		other.timeUnit = unit
		return other
	}}}
	listed := map[row]bool{}
	add := func(in Input) {
		if !listed[in.row()] {
			listed[in.row()] = true
			list = append(list, in)
		}
	}
	for k, r := range f.runs {
		if r.varied >= 0 {
			list = append(list, variedInput(k, r))
		}
		for _, i := range r.bearing() {
			add(parameterInput(r, i))
		}
	}
	for _, r := range f.runs {
		for _, in := range slices.Concat(changeInputs(r), initialInputs(r)) {
			add(in)
		}
	}
	return list
}

// A row is where an input stands in the spec.
type row struct {
	key, balance string
	scenario     *spec.Scenario // nil for one that scenarios inherit
}

func (in Input) row() row {
	if in.Own {
		return row{in.Key(), in.Balance, in.Scenario}
	}
	return row{in.Key(), in.Balance, nil}
}

// reaches reports whether a scenario's row takes its value from the input.
func (in Input) reaches(scenario string, row spec.Parameter) bool {
	return scenario == in.Scenario.Name || !in.Own && !row.Own
}

// set changes one parameter of a run, and reports whether the model can have that value.
func (r *run) set(i int, value float64) bool {
	r.p = r.model.With(r.p, i, value)
	return structure.Admissible(r.model, r.p)
}

func variedInput(k int, r run) Input {
	return Input{
		Role: Varied, Name: r.scenario.Parameters[r.varied].Name, Scenario: r.scenario, Stated: r.p[r.varied],
		set: func(f *Figure, value float64) *Figure {
			// Laid on another curve of the sweep it would fit, and leave its own printed curve unexplained.
			const sameCurve = 0.2 // of the way back to its own value
			isTaken := slices.ContainsFunc(f.runs, func(other run) bool {
				isSibling := other.varied == r.varied && other.scenario == r.scenario && other.label != r.label
				return isSibling && math.Abs(value-other.p[r.varied]) <= sameCurve*math.Abs(r.p[r.varied]-other.p[r.varied])
			})
			list := slices.Clone(f.runs)
			if isTaken || !list[k].set(r.varied, value) {
				return nil
			}
			return f.with(list)
		},
	}
}

func parameterInput(r run, i int) Input {
	row := r.scenario.Parameters[i]
	in := Input{Role: Parameter, Name: row.Name, Scenario: r.scenario, Own: row.Own, Stated: r.model.Values[i], Rounding: row.Rounding}
	in.set = func(f *Figure, value float64) *Figure {
		list := slices.Clone(f.runs)
		for k := range list {
			r := &list[k]
			i := r.scenario.Parameter(in.Name)
			if i < 0 || i == r.varied || !in.reaches(r.scenario.Name, r.scenario.Parameters[i]) {
				continue
			}
			before := r.p
			if !r.set(i, value) {
				return nil
			}
			if r.varied >= 0 { // which may be derived from this one
				r.set(r.varied, before[r.varied])
			}
		}
		return f.with(list)
	}
	return in
}

// initialInputs lists each initial value of a run: alone, and with the largest making up the total.
func initialInputs(r run) []Input {
	start := r.model.Initial(r.p)
	if start == nil {
		return nil
	}
	largest := slices.Index(start, slices.Max(start))
	var list []Input
	for i, row := range r.scenario.Initial {
		balances := []int{-1}
		if i != largest && r.scenario.Initial[largest].Value.Op == expr.Number {
			balances = append(balances, largest)
		}
		for _, balance := range balances {
			in := Input{Role: Initial, Name: r.model.Name(i), Scenario: r.scenario, Own: row.Own, Stated: start[i], Rounding: row.Rounding}
			if balance >= 0 {
				in.Balance, in.Rounding = r.model.Name(balance), 0
			}
			in.set = initialSetter(in, i, balance, start[largest])
			list = append(list, in)
		}
	}
	return list
}

// initialSetter changes an initial value and, unless balance is -1, takes the difference from that state's stock.
func initialSetter(in Input, state, balance int, stock float64) setter {
	set := freeing(in, func(s *spec.Scenario, free *expr.Node) bool {
		if s.Initial == nil || !in.reaches(s.Name, s.Initial[state]) {
			return false
		}
		s.Initial = slices.Clone(s.Initial)
		s.Initial[state].Value, s.Initial[state].Omitted = spec.Expr{Node: free}, false
		if balance >= 0 {
			s.Initial[balance].Value = spec.Expr{Node: expr.Add(s.Initial[balance].Value.Node, expr.Constant(in.Stated), expr.Negate(free))}
		}
		return true
	})
	return func(f *Figure, value float64) *Figure {
		if balance >= 0 && value-in.Stated > stock {
			return nil
		}
		return set(f, value)
	}
}

// changeInputs lists the times of a run's changes that are written as numbers.
func changeInputs(r run) []Input {
	var list []Input
	for i, change := range r.scenario.Changes {
		if change.At.Node == nil || change.At.Op != expr.Number {
			continue
		}
		in := Input{Role: ChangeTime, Name: fmt.Sprintf("changes.%d.at", i+1), Scenario: r.scenario, Own: true, Stated: change.At.Value}
		in.set = freeing(in, func(s *spec.Scenario, free *expr.Node) bool {
			if s.Name != in.Scenario.Name {
				return false
			}
			s.Changes = slices.Clone(s.Changes)
			s.Changes[i].At = spec.Expr{Node: free}
			return true
		})
		list = append(list, in)
	}
	return list
}

// freeing sets an input that is not a parameter by making it one: each scenario is compiled again, once.
// That way whatever depends on it follows, in any kind of model. The edit puts the new parameter into a
// copy of a scenario, and reports whether that has the input at all.
func freeing(in Input, edit func(s *spec.Scenario, free *expr.Node) bool) setter {
	var compiled sync.Map // from each model to the same with the input free, or to nil
	freed := func(m *analysis.Model) *analysis.Model {
		if known, ok := compiled.Load(m); ok {
			return known.(*analysis.Model)
		}
		var other *analysis.Model
		s, name := *m.Scenario, in.Key() // which no spec can declare
		s.Parameters = append(slices.Clip(s.Parameters), spec.Parameter{Name: name, Value: spec.Expr{Node: expr.Constant(in.Stated)}})
		if edit(&s, expr.Variable(name)) {
			other = analysis.New(model.Compile(m.Spec, &s))
		}
		compiled.Store(m, other)
		return other
	}
	return func(f *Figure, value float64) *Figure {
		list := slices.Clone(f.runs)
		for k := range list {
			r := &list[k]
			if m := freed(r.model); m != nil {
				r.model, r.p = m, append(slices.Clip(r.p), value)
				r.compile()
			}
		}
		return f.with(list)
	}
}
