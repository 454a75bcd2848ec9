package ode

const (
	// explicitReach is the h times spectral radius that explicit steps average on a stiff problem.
	explicitReach = 2.5
	// stiffStep is the h times spectral radius above which stability, not accuracy, limits an explicit step.
	stiffStep = 0.7
	// The implicit method is tried once stiff explicit steps have cost as much as trialSteps of its
	// own, and left after idleSteps that did not pay.
	trialSteps = 8
	idleSteps  = 12
	// maxPatience bounds the wait, so that stiffness that comes late is still noticed.
	maxPatience = 32
	// contraryWeight is under 1 because the steps of a stiff problem swing about the limit of stability.
	contraryWeight = 0.5
)

// selector holds the evidence for a change of method.
type selector struct {
	price    float64 // of an implicit step, in explicit steps
	evidence float64 // recent steps that spoke for the other method
	patience float64 // grows each time the implicit method is tried in vain
	saving   float64 // explicit steps saved since the implicit method took over
}

// newSelector prices an implicit step by its solves and factors, which grow with the states, or in a
// sparse system with the entries in a row.
func newSelector(sys System, states int) selector {
	n := float64(states)
	if sys.Sparse != nil {
		return selector{price: 4 + float64(sys.Entries)/n, patience: 1}
	}
	return selector{price: 2 + n/10 + n*n/1000, patience: 1}
}

// worthwhileGrowth is the least growth of the step that repays new factors.
func (c *selector) worthwhileGrowth() float64 { return min(1.2+c.price/50, 2) }

// selectMethod chooses the method for the step after one of length h.
func (s *Solver) selectMethod(h float64) {
	c := &s.selector
	if s.method == s.explicit {
		c.weigh(s.explicit.stiffness > stiffStep)
		if c.evidence > trialSteps*c.price*c.patience {
			if s.implicit == nil {
				s.implicit = newRadau(s)
			}
			s.implicit.factored, s.implicit.current = 0, false
			s.method, c.evidence, c.saving = s.implicit, 0, 0
		}
		return
	}
	saving := h*s.implicit.jacobian.radius/explicitReach - c.price
	c.saving += saving
	c.weigh(saving < 0 && s.h < 2*h)
	if c.evidence > idleSteps {
		s.method, c.evidence = s.explicit, 0
		c.patience = min(2*c.patience, maxPatience)
		if c.saving > 0 {
			c.patience = 1
		}
	}
}

func (c *selector) weigh(forChange bool) {
	if forChange {
		c.evidence++
	} else {
		c.evidence = max(c.evidence-contraryWeight, 0)
	}
}
