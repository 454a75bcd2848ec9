package proof

import (
	"slices"
	"strings"

	"epirepro/internal/algebra"
	"epirepro/internal/exact"
	"epirepro/internal/signs"
)

// A formula goes into a sentence only if it has at most this many terms, and this many characters.
const (
	quotedTerms      = 12
	quotedCharacters = 70
)

// short writes f for a sentence, or returns other words if it is too long for one.
func (c *Claim) short(f algebra.Frac, otherwise string) string {
	if f.Size() > quotedTerms {
		return otherwise
	}
	if text := exact.NewWriter(c.m.Ring).Write(f).String(); len(text) <= quotedCharacters {
		return text
	}
	return otherwise
}

// aside writes f between commas, or nothing if it is too long.
func (c *Claim) aside(f algebra.Frac) string {
	if text := c.short(f, ""); text != "" {
		return ", " + text + ","
	}
	return ""
}

func list(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

// namedBounds is the most variables that a reason names as measured from their bounds.
const namedBounds = 4

// method says how the signs were found, where that took more than reading them off.
func (c *Claim) method() string {
	var steps, names []string
	for _, v := range c.methods.Bounded {
		names = append(names, c.m.Ring.Name(v))
	}
	switch {
	case len(names) > namedBounds:
		steps = append(steps, "measuring each variable from its bounds")
	case len(names) > 1:
		steps = append(steps, "measuring "+list(names)+" from their bounds")
	case len(names) == 1:
		steps = append(steps, "measuring "+names[0]+" from its bound")
	}
	for _, step := range []struct {
		method signs.Method
		text   string
	}{{signs.Squaring, "squaring a root"}, {signs.Discriminant, "taking a discriminant"}, {signs.Means, "comparing arithmetic and geometric means"}} {
		if c.methods.Methods&step.method != 0 {
			steps = append(steps, step.text)
		}
	}
	if steps == nil {
		return ""
	}
	return " The signs follow term by term after " + list(steps) + "."
}

func (c *Claim) assume(what string) {
	if !slices.Contains(c.assumed, what) {
		c.assumed = append(c.assumed, what)
	}
}

// scope says how the signs were found, and what the proof takes for granted beyond the ranges.
func (c *Claim) scope() string {
	for _, equation := range c.m.Assumed {
		c.assume(equation.String())
	}
	for _, i := range c.m.Sizes {
		c.assume(c.m.Scenario.Parameters[i].Name + " to be the size of its population")
	}
	if c.assumed == nil {
		return c.method()
	}
	return c.method() + " It takes " + list(c.assumed) + "."
}
