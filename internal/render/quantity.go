package render

import (
	"strings"

	"epirepro/internal/spec"
)

// phrases says each kind of quantity in words, with %1 and %2 for its arguments.
var phrases = map[string]string{
	"dfe":         "the disease-free state",
	"endemic":     "the endemic equilibrium",
	"limit":       "the long-run state",
	"F":           "the matrix F",
	"V":           "the matrix V",
	"eigenvalues": "the eigenvalues at %1",
	"jacobian":    "the Jacobian at %1",
	"charpoly":    "the characteristic polynomial at %1",
	"stability":   "the stability of %1",
	"sensitivity": "the sensitivity of %2 to %1",
	"peak":        "the peak of %1",
	"peak_time":   "the time of the peak of %1",
	"at":          "%1 at time %2",
	"rate":        "the rate of change of %1",
	"direction":   "the direction of the bifurcation at R0 = 1",
	"critical":    "the value of %1 at which R0 = 1",
	"fold":        "the value of %1 at the fold",
	"hopf":        "the value of %1 at the Hopf point",
	"prcc":        "the PRCC of %1",
}

// quantity puts the `of` of a claim into words.
func quantity(of string) string {
	of = strings.TrimSpace(of)
	head := firstWord(of)
	phrase, known := phrases[head]
	rest := strings.TrimSpace(of[len(head):])
	if subject, ok := strings.CutPrefix(rest, "."); ok && known {
		if head == spec.Limit {
			return subject + " in the long run"
		}
		return subject + " at " + phrase
	}
	args := spec.SplitList(strings.TrimSuffix(strings.TrimPrefix(rest, "("), ")"))
	switch {
	case !known:
		return of
	case rest == "":
		return phrase
	case head == "sensitivity":
		args = append(args, "R0")
		args[1] = quantity(args[1])
	case strings.HasSuffix(phrase, " at %1") || head == "stability":
		if args[0] = quantity(args[0]); len(args) > 1 {
			args[0] += ", in the block of " + strings.Join(args[1:], ", ")
		}
	}
	return strings.NewReplacer("%1", args[0], "%2", append(args, "")[1]).Replace(phrase)
}

func capital(text string) string {
	if rest, ok := strings.CutPrefix(text, "the "); ok {
		return strings.ToUpper(rest[:1]) + rest[1:]
	}
	return text
}
