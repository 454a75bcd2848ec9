// Package proof proves a paper's formulas and theorems in exact arithmetic, or refutes them.
//
// A proof covers every value of the parameters in their ranges, and otherwise all positive values,
// with each share below 1. It never rests on floating point. Where there is none, the outcome says
// why, and gives the places where what blocked the proof suggests that the claim fails.
package proof

import (
	"errors"
	"fmt"

	"epirepro/internal/algebra"
	"epirepro/internal/analysis"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/closed"
	"epirepro/internal/expr"
	"epirepro/internal/quantity"
	"epirepro/internal/signs"
	"epirepro/internal/spec"
)

// The work allowed for one claim, and for one scenario's claims together. An identity gets more
// than a sign, since it only multiplies out, and so is sure to end in an answer.
const (
	identityWork = 2_000_000
	signWork     = 300_000
	spectrumWork = 1_000_000
	familiesWork = 160_000
	huntWork     = 250_000
	scenarioWork = 20_000_000
)

// An Outcome is what came of trying to prove a claim.
type Outcome struct {
	Proved bool
	// Reason is the proof in a sentence or two, or else a clause that says why there is none.
	Reason string
	// Leads are places to look for a counterexample.
	Leads []Lead
}

// A Lead is a choice of parameters, and a state if the claim is about all states.
type Lead struct{ P, X []float64 }

// A Claim is one claim of a paper, read in exact terms.
type Claim struct {
	*spec.Claim
	// TrueR0 reads R0 as the derived one, even if the paper has a formula.
	TrueR0 bool
	// Witnessed says that some parameters are known to meet the condition, so no proof is vacuous.
	Witnessed bool

	m       *closed.Model
	number  string // the reproduction number that the quantity calls R0, if that is not the spec's own
	err     error  // why there is no model
	methods signs.Certificate
	blocks  []block
	numbers map[*expr.Node]algebra.Frac // other values for some of the formula's decimals
	covered []*signs.Region             // where the condition holds
	assumed []string                    // what the proof takes for granted
}

// A block is what stopped a proof: the claim can fail only where all its goals are positive.
type block struct {
	region *signs.Region
	goals  []algebra.Frac
}

// New reads a claim in its scenario's own case, or in the part of that for a named number.
func New(own *analysis.Case, claim *spec.Claim) *Claim {
	c := &Claim{Claim: claim}
	if own.Part != nil {
		c.number, own = own.Part.Number.Name, own.For("")
	}
	switch {
	case claim.Of.NeedsRun():
		c.err = errors.New("it is about a run, which has no closed form")
	case !own.IsOrdinary() && !c.isStatic():
		c.err = errors.New("the exact methods for it hold only for ordinary differential equations")
	case structure.SetByHistory(own) != nil && c.Of.Point != "" && c.Of.Point != spec.DFE:
		c.err = structure.SetByHistory(own)
	case c.isOverStates():
		c.m, c.err = closed.General(own)
	default:
		c.m, c.err = closed.Of(own)
	}
	return c
}

var errBeyond = errors.New("no exact method covers a claim of this kind")

// giveUp ends an attempt, with a cause for the report.
func giveUp(format string, args ...any) { algebra.Abandon(fmt.Errorf(format, args...)) }

// within runs one piece of work on the claim.
func (c *Claim) within(work int, compute func()) error {
	switch {
	case c.err != nil:
		return c.err
	case c.m.Ring.Spent() > scenarioWork:
		return errors.New("the scenario's allowance of exact work is used up")
	}
	return c.m.Ring.Within(work, compute)
}

// Prove tries to prove the claim.
func (c *Claim) Prove() Outcome { return c.attempt(c.argue) }

// Exclude tries to prove that what the claim says can never happen under its condition.
func (c *Claim) Exclude() Outcome { return c.attempt(c.argueAgainst) }

func (c *Claim) attempt(argument func() string) (o Outcome) {
	work := signWork
	switch {
	case c.Formula != nil:
		work = identityWork
	case c.Of.Kind == quantity.Stability: // Hurwitz determinants are long, but mostly have plain signs
		work = spectrumWork
	}
	err := c.within(work, func() {
		o.Reason = argument() + c.scope()
		if c.Formula == nil && !c.isInhabited() {
			giveUp("no parameters were found that meet the condition")
		}
	})
	if err != nil {
		return Outcome{Reason: err.Error(), Leads: c.hunt()}
	}
	o.Proved = true
	return o
}

// require proves that f has a sign throughout a region, or gives up and notes what blocked it.
func (c *Claim) require(region *signs.Region, f algebra.Frac, sign algebra.Sign, what string) {
	if !c.holds(region, f, sign) {
		if sign.May(algebra.Positive) {
			f = f.Neg()
		}
		c.blocks = append(c.blocks, block{region, []algebra.Frac{f}})
		giveUp("the sign of %s could not be certified", what)
	}
}

// holds reports whether f is proved to have a sign throughout a region.
func (c *Claim) holds(region *signs.Region, f algebra.Frac, sign algebra.Sign) bool {
	certificate := region.Certify(f)
	if certificate.Sign.Is(sign) {
		c.methods.Include(certificate)
	}
	return certificate.Sign.Is(sign)
}

// A hunt keeps a parameter with no range within farReach of its value. If it finds anything, it
// looks again within nearReach, for a counterexample that is easier to believe. Each time it takes
// a few leads from each thing that blocked the proof.
const (
	farReach      = 100
	nearReach     = 10
	leadsPerBlock = 4
)

func (c *Claim) hunt() []Lead {
	far := c.huntWithin(farReach)
	if far == nil {
		return nil
	}
	return append(c.huntWithin(nearReach), far...)
}

func (c *Claim) huntWithin(reach float64) (leads []Lead) {
	// Running out of work only ends the hunt.
	_ = c.within(huntWork, func() {
		for _, b := range c.blocks {
			found := 0
			for point := range b.region.Hunt(reach, b.goals...) {
				leads = append(leads, c.lead(point))
				found++
				if found == leadsPerBlock {
					break
				}
			}
		}
	})
	return leads
}

func (c *Claim) lead(point *algebra.Point) Lead {
	lead := Lead{P: c.m.Parameters(point)}
	if c.isOverStates() {
		for _, v := range c.m.States {
			lead.X = append(lead.X, point[v])
		}
	}
	return lead
}
