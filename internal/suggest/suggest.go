// Package suggest finds the word that a misspelt one was meant to be.
package suggest

import (
	"strings"

	"epirepro/internal/expr"
)

// longestWord bounds the work of comparing: nobody misspells a name of more bytes than this.
const longestWord = 100

// Nearest returns "; did you mean x?" for the choice nearest to word, or "" if none is near.
// Near means one edit, and one more for every four letters.
func Nearest(word string, choices []string) string {
	if len(word) > longestWord {
		return ""
	}
	letters := []rune(strings.ToLower(word))
	best, least := "", 2+len(letters)/4
	base, subscript := expr.Symbol(word)
	for _, choice := range choices {
		d := distance(letters, []rune(strings.ToLower(choice)))
		if b, s := expr.Symbol(choice); b == base && s == subscript {
			d = 0 // β for beta, or mu1 for mu_1
		}
		if d < least && d < len(letters) {
			best, least = choice, d
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
}

// distance counts the insertions, deletions, substitutions and swaps that turn a into b.
func distance(a, b []rune) int {
	before, last, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range last {
		last[j] = j
	}
	for i := 1; i <= len(a); i++ {
		row[0] = i
		for j := 1; j <= len(b); j++ {
			row[j] = min(last[j], row[j-1], last[j-1]) + 1
			if a[i-1] == b[j-1] {
				row[j] = last[j-1]
			} else if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], before[j-2]+1)
			}
		}
		before, last, row = last, row, before
	}
	return last[len(b)]
}
