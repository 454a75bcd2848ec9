package render

import (
	"slices"

	"epirepro/internal/result"
)

// A cause is a result.Cause on its page.
type cause struct {
	*result.Cause
	Number int // from 1, worst first

	page *page
}

// RootCauses lists the causes of the divergences.
func (p *page) RootCauses() []cause {
	list := make([]cause, len(p.Causes))
	for i := range list {
		list[i] = cause{&p.Causes[i], i + 1, p}
	}
	return list
}

// Anchor is where the cause's Link leads.
func (c cause) Anchor() markdown { return `<a id="cause-` + show(c.Number) + `"></a>` }

// Link is the cause's title, and leads to its divergences.
func (c cause) Link() markdown {
	return "[" + c.page.prose(withoutStop(c.Title)) + "](#cause-" + show(c.Number) + ")"
}

// Lead is the worst of the cause's claims, or nil.
func (c cause) Lead() *claim {
	if claims := c.page.claims(c.Claims); len(claims) > 0 {
		return claims[0]
	}
	return nil
}

// Places lists where the paper prints the cause's claims, each place once.
func (c cause) Places() markdown {
	var places []markdown
	for _, claim := range c.page.claims(c.Claims) {
		if place := escape(claim.Where); place != "" && !slices.Contains(places, place) {
			places = append(places, place)
		}
	}
	return join("; ", places[:min(len(places), maxListed)]...)
}

// Decisive reports whether the cause changes a conclusion: one that the spec lists or, if it lists
// none, any result in kind.
func (c cause) Decisive() bool {
	if len(c.page.Conclusions) > 0 {
		return c.page.restingOn(c.Claims...) != nil
	}
	return c.isQualitative()
}

func (c cause) isQualitative() bool {
	return slices.ContainsFunc(c.page.claims(c.Claims), func(claim *claim) bool { return claim.Qualitative })
}

func (p *page) decisiveCauses() int {
	return len(slices.DeleteFunc(p.RootCauses(), func(c cause) bool { return !c.Decisive() }))
}

// Weight says whether the cause changes a conclusion, or is only large, or minor.
func (c cause) Weight() string { return c.page.weight(c.Claims, c.isQualitative(), c.Severity) }

// weight says how much some diverging claims matter.
func (p *page) weight(ids []string, qualitative bool, severity string) string {
	switch resting := p.restingOn(ids...); {
	case resting != nil:
		return "changes " + lettered(resting)
	case qualitative && len(p.Conclusions) == 0:
		return "changes a conclusion"
	case qualitative:
		return "reverses a lesser result"
	case severity == result.Major:
		return "large, but changes no conclusion"
	}
	return result.Minor
}

// Remedy is the smallest repair: the spec's, else a strong hypothesis, else what the kind of claim needs.
func (c cause) Remedy() string {
	lead := c.Lead()
	switch {
	case c.Repair != "":
		return c.Repair
	case c.Strength == result.Strong:
		return c.Message
	case lead == nil:
		return ""
	case lead.When != "":
		return "Restrict the statement so that it leaves out this case, or withdraw it."
	case len(lead.Formula) > 0:
		return "Derive the formula again from the equations, or state the approximation that it makes."
	}
	return "Give the recomputed result, or state the equations and parameters that give the printed one."
}

// faultsOfEquations are the findings that put in doubt whatever is computed from the model.
var faultsOfEquations = []string{"no-disease-free-equilibrium", "unbounded-growth", "infected-incomplete", "negative-flow", "constraint-broken"}

// Faults lists the findings that belong beside the root causes, unless one of those covers them.
func (p *page) Faults() []result.Finding {
	return slices.DeleteFunc(p.LooseFindings(), func(f result.Finding) bool { return !slices.Contains(faultsOfEquations, f.Code) })
}

// LooseFindings lists the findings that are part of no cause.
func (p *page) LooseFindings() []result.Finding {
	return slices.DeleteFunc(slices.Clone(p.Findings), func(f result.Finding) bool {
		return slices.ContainsFunc(p.Causes, func(c result.Cause) bool { return slices.Contains(c.Findings, f.Code) })
	})
}

// Found reports whether there is a finding with a code.
func (p *page) Found(code string) bool {
	return slices.ContainsFunc(p.Findings, func(f result.Finding) bool { return f.Code == code })
}
