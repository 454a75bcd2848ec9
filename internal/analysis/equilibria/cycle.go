package equilibria

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/stability"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/expr"
	"epirepro/internal/floquet"
	"epirepro/internal/model"
	"epirepro/internal/ode"
	"epirepro/internal/spec"
)

// A Cycle is what a periodic model does without infection. It may stand still.
type Cycle struct {
	*floquet.Orbit
	Rests bool // false if infection is still made along it

	c *analysis.Case
}

const (
	// The relative error of a cycle in a scenario, and in each of its samples.
	cycleTolerance  = 1e-9
	sampleTolerance = 1e-6
	// stillFlow is the share of its gross flow that rounding leaves of the rate of a state at rest.
	stillFlow = 1e-12
	// MeanLevel is the mesh of an average over the period: 256 nodes, between the switches.
	MeanLevel = 3
	// frozenPhases is how many times of the year are tried for a start.
	frozenPhases = 4
)

var (
	frozenModel = analysis.NewShared[*analysis.Model]()
	cycles      = analysis.NewMemo[*Cycle]()
)

// Frozen returns a periodic model with t held at one time: that, of a few, at which the most states
// are present without infection. It says who is there to be infected, and by which terms.
func Frozen(m *analysis.Model) *analysis.Model { return frozenModel.Get(m, freeze) }

func freeze(m *analysis.Model) (best *analysis.Model) {
	most := math.MinInt
	for _, phase := range spec.Phases(frozenPhases) {
		scenario := *m.Scenario
		time := spec.Expr{Node: expr.Multiply(expr.Constant(phase), m.Spec.Period.Node)}
		scenario.Define = append(slices.Clip(scenario.Define), spec.Definition{Name: "t", Expr: time})
		frozen, present := analysis.New(model.Compile(m.Spec, &scenario)), -1
		if dfe, err := DiseaseFree(frozen.Own()); err == nil {
			present = floats.Count(func(v float64) bool { return v > 0 }, dfe.X)
		}
		if present > most {
			best, most = frozen, present
		}
	}
	return best
}

// DiseaseFreeCycle returns the periodic solution of a periodic model with the infected held at 0.
func DiseaseFreeCycle(c *analysis.Case) (*Cycle, error) { return cycles.Get(c, findCycle) }

func findCycle(c *analysis.Case) (*Cycle, error) {
	switch {
	case c.Infected == nil:
		return nil, errNoInfected
	case c.HasDelay(c.P) || c.Order(c.P) != 1:
		return nil, errors.New("R0 and stability are not computed for a periodic model that also has a delay or a fractional order")
	case !c.Repeats(c.P):
		return nil, errors.New("at these parameters the equations do not repeat with the model's period")
	}
	start, err := cycleStart(c)
	if err != nil {
		return nil, err
	}
	season, free := c.Season(c.P), structure.Of(c).Free.Active
	cycle := &Cycle{Orbit: season.Rest(start), c: c}
	tolerance := sampleTolerance
	if c.Thorough {
		tolerance = cycleTolerance
	}
	if !cycle.keepsStill(free) {
		c.Spend(stability.SeasonCost)
		cycle.Orbit, err = season.Orbit(c.Instance.Holding(c.States(free...)), start, tolerance)
	}
	if err != nil {
		return nil, errors.New("with no infection, no solution was found that repeats with the period")
	}
	if i := slices.IndexFunc(cycle.Low, func(v float64) bool { return v < 0 }); i >= 0 {
		return nil, fmt.Errorf("with no infection %s turns negative in the course of the period", c.Name(i))
	}
	cycle.Rests = cycle.keepsStill(c.Infected)
	return cycle, nil
}

// cycleStart is the frozen model's disease-free state, or failing that the initial one without its infected.
func cycleStart(c *analysis.Case) ([]float64, error) {
	if dfe, err := DiseaseFree(Frozen(c.Model).At(c.P)); err == nil {
		return dfe.X, nil
	}
	start, err := structure.Origin(c)
	if err != nil {
		return nil, err
	}
	if structure.Of(c).Free.IsTied() {
		makeSusceptible(c, start)
	}
	for _, i := range c.Infected {
		start[i] = 0
	}
	structure.SetGiven(c, start)
	return start, nil
}

// keepsStill reports that the equations of some states vanish all along the cycle.
func (y *Cycle) keepsStill(states []int) bool {
	n, x := y.c.N, make([]float64, y.c.N)
	mean := y.Mean(1, 2*n, func(t float64, dst []float64) {
		y.At(t, x)
		y.c.Instance.F(t, x, dst[:n])
		y.c.Instance.Gross(dst[n:])
		for i, rate := range dst[:n] {
			dst[i] = math.Abs(rate)
		}
	})
	return !slices.ContainsFunc(states, func(i int) bool { return !(mean[i] <= stillFlow*mean[n+i]) })
}

// Moves reports whether state i changes along the cycle.
func (y *Cycle) Moves(i int) bool { return y.High[i]-y.Low[i] > cycleTolerance*y.High[i] }

// Stability judges the cycle by its Floquet exponents.
func (y *Cycle) Stability() (*stability.Linearization, error) {
	if !y.Rests {
		return nil, errors.New("infection is still made along the disease-free cycle, so it is neither stable nor unstable")
	}
	s := structure.Of(y.c)
	return stability.Along(y.c, y.Orbit, s.Whole, len(s.Free.Laws)-len(s.Whole.Laws))
}

// AveragedRest returns the disease-free state of the equations averaged over the period.
func (y *Cycle) AveragedRest() ([]float64, error) {
	c, x := y.c, y.Mean(0, y.c.N, y.At)
	if !slices.ContainsFunc(c.States(), y.Moves) {
		return x, nil
	}
	sys := c.Instance.Holding(c.States(structure.Of(c).Free.Active...))
	average := func(f func(t float64, x, dst []float64), level int) func(float64, []float64, []float64) {
		return func(_ float64, x, dst []float64) {
			copy(dst, y.Mean(level, len(dst), func(t float64, dst []float64) { f(t, x, dst) }))
		}
	}
	averaged := ode.System{F: average(sys.F, MeanLevel), Jacobian: average(sys.Jacobian, 0)}
	rest, err := floquet.Season{Period: y.Period}.Orbit(averaged, x, cycleTolerance)
	if err != nil {
		return nil, errors.New("no disease-free state of the averaged equations was found")
	}
	return rest.High, nil
}

// Fixed returns the cycle as a state, with NaN for each entry that moves.
func (y *Cycle) Fixed() []float64 {
	x := slices.Clone(y.High)
	for i := range x {
		if y.Moves(i) {
			x[i] = math.NaN()
		}
	}
	return x
}
