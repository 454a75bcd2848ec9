package quantity

import (
	"fmt"
	"slices"
	"strings"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/global"
	"epirepro/internal/analysis/stability"
)

// What papers say of an equilibrium, beyond the verdict of its linearisation.
const (
	GloballyStable = "globally stable"
	onlyLocally    = "not globally stable"
	saddle         = "saddle"
	stableNode     = "stable node"
	stableFocus    = "stable focus"
	unstableNode   = "unstable node"
	unstableFocus  = "unstable focus"
)

// globalSamples is few, since each takes the full search and several runs.
const globalSamples = 30

var stabilityWords = words(
	stability.Stable, stability.Unstable, stability.Marginal, GloballyStable,
	saddle, stableNode, stableFocus, unstableNode, unstableFocus,
)

// stabilitySynonyms are spelled without such words as "locally" and "asymptotically".
var stabilitySynonyms = map[string]string{
	"las": stability.Stable, "linearly stable": stability.Stable, "sink": stability.Stable, "attractor": stability.Stable,
	"not stable": stability.Unstable, "neutral": stability.Marginal, "neutrally stable": stability.Marginal,
	"marginally stable": stability.Marginal, "non hyperbolic": stability.Marginal, "centre": stability.Marginal, "center": stability.Marginal,
	"gas": GloballyStable, "globally attractive": GloballyStable, "globally attracting": GloballyStable,
	"global attractor": GloballyStable, "stable globally": GloballyStable, "global stability": GloballyStable,
	"unstable saddle": saddle, "saddle focus": saddle,
	"node": stableNode, "nodal sink": stableNode, "nodal source": unstableNode,
	"focus": stableFocus, "spiral": stableFocus, "stable spiral": stableFocus, "spiral sink": stableFocus, "spiral stable": stableFocus,
	"unstable spiral": unstableFocus, "spiral source": unstableFocus, "spiral unstable": unstableFocus,
}

func isPortrait(word string) bool {
	return slices.Contains([]string{saddle, stableNode, stableFocus, unstableNode, unstableFocus}, word)
}

// checkDecided says why a verdict cannot settle a stronger word that agrees with it, or returns nil.
func checkDecided(claimed, verdict string) error {
	implied := stability.Stable
	if claimed == saddle || strings.HasPrefix(claimed, stability.Unstable) {
		implied = stability.Unstable
	}
	if (claimed == GloballyStable || isPortrait(claimed)) && verdict == implied {
		return fmt.Errorf("it is %s, but whether it is %s is not tested for this kind of model", verdict, withArticle(claimed))
	}
	return nil
}

func withArticle(word string) string {
	switch {
	case !isPortrait(word):
		return word
	case strings.HasPrefix(word, stability.Unstable):
		return "an " + word
	}
	return "a " + word
}

// portrait names the picture beside a point that is stable or unstable. Node or focus goes by the
// leading eigenvalue, and a spectrum with both real and complex ones accuses neither.
func portrait(l *stability.Linearization, claimed string) (string, error) {
	isReal := func(z complex128) bool { return imag(z) == 0 }
	isComplex := func(z complex128) bool { return imag(z) != 0 }
	isSaddle := l.Verdict == stability.Unstable && slices.ContainsFunc(l.Inner, func(z complex128) bool { return real(z) < 0 })
	leading := l.Verdict + " node"
	if isComplex(l.Inner[0]) {
		leading = l.Verdict + " focus"
	}
	switch {
	case isSaddle && (claimed == saddle || leading == unstableNode && !slices.ContainsFunc(l.Inner, isComplex)):
		return saddle, nil
	case claimed == leading || !strings.HasPrefix(claimed, l.Verdict):
		return leading, nil
	case slices.ContainsFunc(l.Inner, isReal) && slices.ContainsFunc(l.Inner, isComplex):
		return "", fmt.Errorf("the equilibrium is %s, with both real and complex eigenvalues, so it is partly a node and partly a focus", l.Verdict)
	}
	return leading, nil
}

// readGlobal tests whether every run with all states positive ends at e, which is not unstable.
func readGlobal(c *analysis.Case, e *equilibria.Equilibrium) (Reading, error) {
	escape, err := global.FindEscape(c, e)
	if escape == nil {
		return Reading{Word: GloballyStable}, err
	}
	outcome := "stays there, since that is another equilibrium"
	switch end := escape.End; {
	case end == nil:
	case end.Settles():
		outcome = "ends at " + stateText(c, end.X)
	default:
		outcome = Predicate(end.Kind)
	}
	return Reading{Word: onlyLocally, Start: escape.Start, Because: "the run from " + stateText(c, escape.Start) + " " + outcome}, nil
}
