package diff

import (
	"slices"
	"strings"
)

// words is a set of keys of results.json.
type words []string

func wordsOf(text string) words { return strings.Fields(text) }

func (w words) has(key string) bool { return slices.Contains(w, key) }

// What the keys of results.json mean to any comparison.
var (
	// Places in the spec and pictures are not results.
	ignored = wordsOf("format id line column figures")
	// These restate other fields, so they are listed only where nothing else has changed.
	restated = wordsOf("summary causes decided_by message printed_text computed_text entries residual text")
	// These are sentences and table cells with computed digits in them.
	worded = wordsOf("causes message printed_text computed_text computed warnings cause r0_cause sensitivity_cause equilibria_cause stability_cause")
	// These are given, not computed, so however small they are they mean something.
	inputs = wordsOf("parameters initial ranges counterexample")
	// These have the spec's own names as keys, which may be any of the words in this file.
	tables = wordsOf("sums indices coefficients derived_names labels equations define claim_define new_infections initial history switches low high dfe sensitivity critical state set setting example counterexample changes ranges failures prcc prcc_interval sobol")
	// These come first.
	leading = wordsOf("conclusions standing claims verdict severity reason printed computed findings scenarios parameters r0")
	// The first of these that the records of a list have is their name.
	naming = wordsOf("id name code figure kind at")

	singular = map[string]string{
		"claims": "claim", "scenarios": "scenario", "parameters": "parameter", "equilibria": "equilibrium", "findings": "finding",
		"explanations": "explanation", "bifurcations": "bifurcation", "points": "point", "entries": "entry", "causes": "cause",
		"conclusions": "conclusion",
	}
)

// What they mean to a comparison between releases.
var (
	// These are a release's own sentences, and its account of how it reached a result.
	commentary = wordsOf("notices explanations samples example counterexample basis derived derived_names closed_form r0_formula r0_formula_cause equilibria_complete equilibria_incomplete_cause assumptions excluded failures warnings cause r0_cause sensitivity_cause equilibria_cause stability_cause")
	// A later release may fill these tables for more of the spec's names.
	growing = wordsOf("critical sensitivity")
	// These are the findings that every release looks for.
	firstFindings = wordsOf("no-disease-free-equilibrium unbounded-growth infected-incomplete r0-not-threshold negative-flow constraint-broken backward-bifurcation unused-parameter")

	// optional holds the fields that every release knows but leaves out when they are empty, by the
	// key of the object that has them. Any other field on one side only is unknown to the other.
	optional = map[string]words{
		"":             wordsOf("note uncertainty"),
		"paper":        wordsOf("authors year title journal doi url"),
		"claims":       wordsOf("where says when formula columns reason severity note expect"),
		"findings":     wordsOf("scenarios"),
		"model":        wordsOf("where time_unit labels define claim_define constraints conserved infected new_infections r0_published"),
		"scenarios":    wordsOf("about where initial equations define changes dfe f v threshold"),
		"parameters":   wordsOf("about unit where range rounded assumed"),
		"threshold":    wordsOf("parameter direction"),
		"equilibria":   wordsOf("continuum"),
		"bifurcations": wordsOf("direction"),
		"uncertainty":  wordsOf("note non_monotone"),
	}
)
