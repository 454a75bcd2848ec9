package paper

import (
	"cmp"
	"slices"
	"strings"

	"epirepro/internal/audit"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// asOurs rewords a message about a check that the paper never made.
var asOurs = strings.NewReplacer("the paper prints", "the check expects", "The paper prints", "The check expects", "the printed ", "the expected ", "The printed ", "The expected ")

// weigh marks the spec's own checks and the misprints, and returns the judgements of the paper's claims.
func weigh(s *spec.Spec, all []*audit.Judgement) (papers []*audit.Judgement) {
	for _, j := range all {
		if j.Source.Ours {
			j.Ours, j.Message = true, asOurs.Replace(j.Message)
			continue
		}
		if right := correction(s, j, all); right != nil {
			j.Severity = result.Minor
			j.Message += " The paper has it right elsewhere (" + cmp.Or(right.Where, right.ID) + ")."
		}
		j.Qualitative = j.Overturns()
		papers = append(papers, j)
	}
	return papers
}

// correction returns the claim that makes a divergence a mere misprint: the one that its
// corrected_in names, if that holds and no conclusion rests on the wrong version.
func correction(s *spec.Spec, j *audit.Judgement, all []*audit.Judgement) *audit.Judgement {
	i := slices.IndexFunc(all, func(other *audit.Judgement) bool { return other.Source == j.Source.CorrectedIn })
	needed := slices.ContainsFunc(s.Conclusions, func(c spec.Conclusion) bool { return slices.Contains(c.RestsOn, j.ID) })
	if j.Verdict != result.Diverges || i < 0 || !all[i].Holds() || needed {
		return nil
	}
	return all[i]
}

func byID(claims []result.Claim) map[string]result.Claim {
	found := map[string]result.Claim{}
	for _, c := range claims {
		found[c.ID] = c
	}
	return found
}

// conclude gives each conclusion the standing of the worst claim that it rests on.
func conclude(s *spec.Spec, claims []result.Claim) (list []result.Conclusion) {
	judged, worstFirst := byID(claims), []string{result.Falls, result.Open, result.Stands}
	for _, c := range s.Conclusions {
		decisive := slices.MinFunc(c.RestsOn, func(a, b string) int {
			return slices.Index(worstFirst, standing(judged[a])) - slices.Index(worstFirst, standing(judged[b]))
		})
		list = append(list, result.Conclusion{
			ID: c.ID, Says: c.Says, Where: c.Where, Note: c.Note, Line: c.At.Line, Column: c.At.Column,
			RestsOn: c.RestsOn, DecidedBy: decisive, Standing: standing(judged[decisive]),
		})
	}
	return list
}

// standing is that of a conclusion that rests on one claim. A check of ours never makes one fall.
func standing(c result.Claim) string {
	switch {
	case c.Holds():
		return result.Stands
	case c.Verdict == result.Diverges && !c.Ours:
		return result.Falls
	}
	return result.Open
}

// rootCauses puts the causes that the spec states in place of those found for the same claims,
// and orders all by the number of conclusions that they fell.
func rootCauses(s *spec.Spec, r *result.Report) []result.Cause {
	judged, causes := byID(r.Claims), []result.Cause{}
	taken := map[string]bool{}
	for _, stated := range s.Causes {
		cause := result.Cause{Title: stated.Title, Message: cmp.Or(stated.Says, stated.Title), Repair: stated.Repair, Stated: true}
		for _, id := range stated.Claims {
			if standing(judged[id]) == result.Falls {
				cause.Claims, taken[id] = append(cause.Claims, id), true
			}
		}
		for _, f := range r.Findings {
			if slices.Contains(stated.Findings, f.Code) {
				cause.Findings = append(cause.Findings, f.Code)
			}
		}
		causes = append(causes, cause)
	}
	for _, found := range r.Causes {
		found.Claims = slices.DeleteFunc(found.Claims, func(id string) bool { return taken[id] })
		causes = append(causes, found)
	}
	causes = slices.DeleteFunc(causes, func(c result.Cause) bool { return len(c.Claims) == 0 })
	for i, c := range causes {
		causes[i].Severity = result.Minor
		if slices.ContainsFunc(c.Claims, func(id string) bool { return judged[id].Severity == result.Major }) {
			causes[i].Severity = result.Major
		}
	}
	slices.SortStableFunc(causes, func(a, b result.Cause) int {
		return cmp.Or(felled(b, r.Conclusions)-felled(a, r.Conclusions), strings.Compare(a.Severity, b.Severity)) // major before minor
	})
	return causes
}

// felled counts the conclusions that rest on a claim of the cause.
func felled(cause result.Cause, conclusions []result.Conclusion) (n int) {
	for _, c := range conclusions {
		if slices.ContainsFunc(c.RestsOn, func(id string) bool { return slices.Contains(cause.Claims, id) }) {
			n++
		}
	}
	return n
}

func summarize(r *result.Report) result.Summary {
	s := result.Summary{Findings: len(r.Findings), Conclusions: len(r.Conclusions)}
	counts := map[string]*int{result.Reproduced: &s.Reproduced, result.Consistent: &s.Consistent, result.Diverges: &s.Diverges, result.Undecided: &s.Undecided}
	for _, c := range r.Claims {
		if c.Ours {
			s.Ours++
			continue
		}
		s.Claims++
		*counts[c.Verdict]++
		if c.Severity == result.Major {
			s.Major++
		}
		if c.Verdict == result.Diverges && c.Expect == result.Diverges {
			s.Accepted++
		}
	}
	for _, c := range r.Conclusions {
		switch c.Standing {
		case result.Falls:
			s.Falling++
		case result.Open:
			s.Open++
		}
	}
	return s
}
