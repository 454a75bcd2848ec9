package proof

import (
	"fmt"
	"slices"
	"strings"

	"epirepro/internal/algebra"
	"epirepro/internal/closed"
	"epirepro/internal/expr"
	"epirepro/internal/signs"
)

// proveDiseaseFree proves the disease-free state stable, or unstable: by the threshold theorem if
// the condition is about R0, and else from its Jacobian.
func (c *Claim) proveDiseaseFree(stable bool) string {
	at := c.atRest("")
	c.requireRest(at)
	jacobian := c.m.Linearize(at.Scope)
	reason := "No parameters meet the condition."
	for _, given := range c.alternatives(c.When.Node, false) {
		if others, ok := c.withoutThreshold(given, stable); ok {
			if text, ok := c.byThreshold(jacobian, c.narrow(at.region, others, at.Scope), stable); ok {
				reason = text
				if !c.Witnessed {
					c.covered = append(c.covered, c.narrow(at.region, given, at.Scope)...)
				}
				continue
			}
		}
		for _, region := range c.narrow(at.region, given, at.Scope) {
			c.covered = append(c.covered, region)
			reason = c.bySpectrum(jacobian, region, stable)
		}
	}
	return reason
}

// withoutThreshold returns the other comparisons, if one says that the derived R0 is below 1, or above it.
func (c *Claim) withoutThreshold(given []comparison, below bool) (others []comparison, found bool) {
	wanted := algebra.Positive
	if below {
		wanted = algebra.Negative
	}
	isOne := func(n *expr.Node) bool { return n.Op == expr.Number && n.Exact().RatString() == "1" }
	at := slices.IndexFunc(given, func(k comparison) bool {
		return c.isR0(k.left) && isOne(k.right) && k.sign == wanted || isOne(k.left) && c.isR0(k.right) && k.sign == wanted.Neg()
	})
	if at < 0 {
		return nil, false
	}
	found = c.m.Spec.R0.Published.Node == nil || c.TrueR0
	if !found {
		_ = c.m.Ring.Aside(identityWork, func() { found = c.sameMaximum(c.asPublished(""), c.radii(c.generation(""))) })
	}
	return slices.Delete(slices.Clone(given), at, at+1), found
}

// byThreshold checks the hypotheses of Theorem 2 of van den Driessche and Watmough (2002), under
// which F - V is stable if R0 < 1 and unstable if R0 > 1.
func (c *Claim) byThreshold(jacobian algebra.Matrix, regions []*signs.Region, stable bool) (reason string, ok bool) {
	var g *closed.Generation
	if c.m.Ring.Within(signWork, func() { g = c.generation("") }) != nil || !g.Regular {
		return "", false
	}
	infected, others := c.places(g.Infected)
	if len(infected) < len(g.Infected) || !isLinearization(g, jacobian.Sub(infected)) {
		return "", false
	}
	reason = "By the threshold theorem, with its hypotheses checked: F has no negative entry, V is a non-singular M-matrix, and "
	isInfected := func(i int) bool { return slices.Contains(infected, i) }
	mixed := slices.DeleteFunc(jacobian.Blocks(), func(block []int) bool {
		return !slices.ContainsFunc(block, isInfected) || !slices.ContainsFunc(others, func(i int) bool { return slices.Contains(block, i) })
	})
	if !stable {
		// More gains can only raise the leading eigenvalue of a Metzler matrix.
		for _, block := range mixed {
			if !g.Region.IsMetzler(jacobian.Sub(block)) {
				return "", false
			}
		}
		return reason + "no other state holds the infected back. So F - V has a positive eigenvalue when R0 > 1.", true
	}
	if len(mixed) > 0 {
		return "", false
	}
	if others == nil {
		return reason + "there are no other states.", true
	}
	var spectrum signs.Spectrum
	for _, region := range regions {
		spectrum = region.Stable(jacobian.Sub(others), c.m.X)
		if !spectrum.Proved {
			return "", false
		}
		c.methods.Include(spectrum.Certificate)
	}
	return reason + "without infection the state is stable: " + c.describeParts(spectrum.Parts, others) + ".", true
}

// places returns where some states are among the kept ones, and the places of the rest.
func (c *Claim) places(states []int) (places, others []int) {
	for _, i := range states {
		if at := slices.Index(c.m.Kept, i); at >= 0 {
			places = append(places, at)
		}
	}
	for at, i := range c.m.Kept {
		if !slices.Contains(states, i) {
			others = append(others, at)
		}
	}
	return places, others
}

func isLinearization(g *closed.Generation, block algebra.Matrix) bool {
	for i, row := range block {
		for j, entry := range row {
			if !entry.Equal(g.F[i][j].Sub(g.V[i][j])) {
				return false
			}
		}
	}
	return true
}

// bySpectrum proves a Jacobian stable or unstable throughout a region, block by block.
func (c *Claim) bySpectrum(jacobian algebra.Matrix, region *signs.Region, stable bool) string {
	test := region.Unstable
	if stable {
		test = region.Stable
	}
	spectrum := test(jacobian, c.m.X)
	if !spectrum.Proved {
		c.blocks = append(c.blocks, block{region, spectrum.Blockers})
		giveUp("the sign of a Routh-Hurwitz condition could not be certified")
	}
	c.methods.Include(spectrum.Certificate)
	all, _ := c.places(c.m.Kept)
	if stable {
		return "Every eigenvalue of the Jacobian has a negative real part: " + c.describeParts(spectrum.Parts, all) + "."
	}
	part := spectrum.Parts[0]
	if part.Test == signs.Diagonal {
		return "The Jacobian has the positive eigenvalue " + c.short(part.Values[0], "in the row of "+c.stateNames(part.Block, all)) + "."
	}
	return "In the Jacobian's block of " + c.stateNames(part.Block, all) + ", a minor or a Routh-Hurwitz condition that stability needs to be positive is negative."
}

func (c *Claim) stateNames(block, places []int) string {
	var names []string
	for _, k := range block {
		names = append(names, c.m.Name(c.m.Kept[places[k]]))
	}
	return list(names)
}

// describeParts says why each block of a stable matrix is stable.
func (c *Claim) describeParts(parts []signs.Part, places []int) string {
	var values, metzler, clauses []string
	for _, part := range parts {
		states := c.stateNames(part.Block, places)
		for _, value := range part.Values {
			if text := c.short(value, "that of "+states); !slices.Contains(values, text) {
				values = append(values, text)
			}
		}
		var degrees []string
		for _, degree := range part.Degrees {
			if degree > 1 {
				degrees = append(degrees, fmt.Sprint(degree))
			}
		}
		switch {
		case part.Test == signs.Metzler:
			metzler = append(metzler, states)
		case degrees != nil:
			clauses = append(clauses, "the block of "+states+" leaves a polynomial of degree "+strings.Join(degrees, " and one of degree ")+" that meets the Routh-Hurwitz conditions")
		}
	}
	if metzler != nil {
		clauses = append(clauses, "the block of "+strings.Join(metzler, ", and that of ")+" is the negative of a non-singular M-matrix")
	}
	switch len(values) {
	case 0:
	case 1:
		clauses = slices.Insert(clauses, 0, "the eigenvalue "+values[0]+" is negative")
	default:
		clauses = slices.Insert(clauses, 0, "the eigenvalues "+list(values)+" are negative")
	}
	return strings.Join(clauses, ", and ")
}

// proveEquilibria proves every equilibrium of the claim's stable, or unstable, wherever it exists.
func (c *Claim) proveEquilibria(stable bool) string {
	reason := ""
	for _, f := range c.families() {
		at := c.at(f.Values)
		var jacobian algebra.Matrix
		for _, region := range c.regions(c.usualRegion(), at) {
			region = c.present(f, region)
			if region.IsEmpty() {
				continue
			}
			if jacobian == nil {
				jacobian = c.m.Linearize(at)
			}
			reason = c.bySpectrum(jacobian, region, stable)
		}
	}
	if reason == "" {
		giveUp("the equilibrium does not exist under the condition")
	}
	return "Elimination gives every such equilibrium. " + reason
}
