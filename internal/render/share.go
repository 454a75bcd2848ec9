package render

import (
	"regexp"
	"slices"
	"strings"

	"epirepro/internal/result"
)

var (
	namesAShare = regexp.MustCompile(`(?i)\b(probability|chance|share|proportion|fraction|efficacy|coverage)\b`)
	namesARate  = regexp.MustCompile(`(?i)\brate\b|\bper (day|week|month|year|unit)|/`)
)

// isShare reports whether a parameter cannot exceed 1: the equations have 1 - p, or the spec
// describes it as a probability or the like.
func (p *page) isShare(parameter result.Parameter) bool {
	subtracted := slices.ContainsFunc(slices.Concat(p.Model.Equations, p.Model.Define), func(e result.Named[string]) bool {
		return strings.Contains(e.Value, "(1 - "+parameter.Name+")")
	})
	described := namesAShare.MatchString(parameter.About) && !namesARate.MatchString(parameter.About+" "+parameter.Unit)
	return parameter.Value <= 1 && (subtracted || described)
}

// attainable returns a scenario's critical values, without those that a share cannot take.
func (p *page) attainable(s *result.Scenario) result.Table[result.Number] {
	critical := slices.Clone(s.Critical)
	for k, e := range critical {
		i := slices.IndexFunc(s.Parameters, func(parameter result.Parameter) bool { return parameter.Name == e.Name })
		if e.Value > 1 && i >= 0 && p.isShare(s.Parameters[i]) {
			critical[k].Value = result.None
		}
	}
	return critical
}
