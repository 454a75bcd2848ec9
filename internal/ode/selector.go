package ode

// explicitReach is the h times spectral radius that explicit steps average on a stiff problem.
const explicitReach = 2.5

// selector holds the evidence for a change of method.
type selector struct {
	price    float64 // of an implicit step, in explicit steps
	evidence float64 // recent steps that spoke for the other method
	patience float64 // grows each time the implicit method is tried in vain
	saving   float64 // explicit steps saved since the implicit method took over
}

func newSelector(states int) selector {
	n := float64(states)
	return selector{price: 2 + n/10 + n*n/1000, patience: 1}
}

// worthwhileGrowth is the least growth of the step that repays new factors.
func (c *selector) worthwhileGrowth() float64 { return min(1.2+c.price/50, 2) }

// selectMethod chooses the method for the step after one of length h.
func (s *Solver) selectMethod(h float64) {
	c := &s.selector
	if s.method == s.explicit {
		c.weigh(s.explicit.stiffness > 0.7)
		if c.evidence > 8*c.price*c.patience {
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
	if c.evidence > 12 {
		s.method, c.evidence = s.explicit, 0
		c.patience = min(2*c.patience, 32)
		if c.saving > 0 {
			c.patience = 1
		}
	}
}

func (c *selector) weigh(forChange bool) {
	if forChange {
		c.evidence++
	} else {
		c.evidence = max(c.evidence-0.5, 0)
	}
}
