package draft

import (
	"regexp"
	"strings"
)

// A stretch is a run of mathematics in running text, with the words on its two sides.
type stretch struct {
	math, before, after string
}

var (
	// A chunk is text between spaces, but a formula between dollar signs or a script in braces is never cut.
	chunkPattern = regexp.MustCompile(`(?:\$[^$]*\$|\{[^{}]*\}|\S)+`)

	wordPattern = regexp.MustCompile(`^[(\["“]*(?:\p{Lu}?[a-zà-ÿ]{2,}|I[fnt]|We|A[nst]|O[nfr]|By|To|So|i\.e|e\.g|[A-Z]{4,})(?:[-/^'’.,;:)\]"”]|$)`)
	mathWord    = regexp.MustCompile(`^\(?(?:exp|sqrt|tanh|log|ln|sin|cos|max|min|dt|alpha|beta|gamma|delta|[lL]ambda|mu|sigma|omega|kappa|epsilon|theta|rho|tau)\b`)

	// Words such as "is set to" stand for an equals sign between a symbol and a number. A bare "to" needs a verb before it.
	linkingWords = regexp.MustCompile(`^(?:(?:is|was|are|were|be)(?: (?:set|fixed|taken|assumed|estimated|chosen|kept|found|calculated))?(?: equal)?(?: to be| to| at| as)?|equals|equal to|adalah|sebesar)(?: about| approximately| a value of)?$`)
	linkingWord  = regexp.MustCompile(`^(?:to|at|as|to be)$`)
	settingVerb  = regexp.MustCompile(`(?i)\b(?:fix|set|take|took|assum|estimat|cho[os])[^.]*(?:\.\d[^.]*)*$`)
	startsNumber = regexp.MustCompile(`^\$?\s*(?:\d|\\frac)`)
	isSymbolic   = regexp.MustCompile(`[$_\p{Greek}]`)
)

// isWord tells a word from mathematics. A script alone does not make mathematics of day^{-1}.
func isWord(chunk string) bool {
	return wordPattern.MatchString(chunk) && !mathWord.MatchString(chunk) && !strings.ContainsAny(chunk, "=$") || chunk == "¦"
}

// contextChunks is how many chunks are kept on each side of a stretch: enough for a verb, or for a unit.
const contextChunks = 12

// stretches finds the mathematics in running text, whether or not it is marked as such.
func stretches(text string) (found []stretch) {
	if !equates.MatchString(text) && !isSymbolic.MatchString(text) {
		return nil
	}
	chunks := withLinksAsEquals(chunkPattern.FindAllString(text, -1))
	for start := 0; start < len(chunks); {
		end := start
		for end < len(chunks) && !isWord(chunks[end]) && (end == start || !startsAnew(chunks, end)) {
			end++
		}
		if end == start {
			start++
			continue
		}
		if math := strings.Join(chunks[start:end], " "); equates.MatchString(math) {
			s := stretch{math: withoutAsides(math), before: strings.Join(chunks[max(0, start-contextChunks):start], " ")}
			if !strings.ContainsAny(lastCharacter(s.math), ".,;:") {
				s.after = strings.Join(chunks[end:min(len(chunks), end+contextChunks)], " ")
			}
			found = append(found, s)
		}
		start = end
	}
	return found
}

func lastCharacter(text string) string {
	text = strings.TrimSpace(text)
	return text[max(0, len(text)-1):]
}

// startsAnew reports whether a sentence, or a second formula, starts at chunk i.
func startsAnew(chunks []string, i int) bool {
	before := chunks[i-1]
	endsSentence := strings.HasSuffix(strings.TrimRight(before, "$)"), ".") || strings.HasSuffix(before, ":")
	isArticle := before == "a" && !equates.MatchString(chunks[i][:1]) && (i == 1 || isWord(chunks[i-2])) && !strings.ContainsAny(chunks[i][:1], "+-/")
	isSecond := strings.HasSuffix(before, "$") && strings.HasPrefix(chunks[i], "$") && equates.MatchString(before) && equates.MatchString(chunks[i])
	return endsSentence || isArticle || isSecond
}

// withLinksAsEquals rewrites "β is set to 0.5" as "β = 0.5".
func withLinksAsEquals(chunks []string) (out []string) {
	const longestLink = 7
	for i := 0; i < len(chunks); i++ {
		out = append(out, chunks[i])
		if !isSymbolic.MatchString(chunks[i]) || equates.MatchString(chunks[i]) || i > 0 && isOwner(chunks[:i]) {
			continue
		}
		end := i + 1
		for end < min(len(chunks), i+1+longestLink) && isWord(chunks[end]) {
			end++
		}
		if end == len(chunks) || !startsNumber.MatchString(chunks[end]) {
			continue
		}
		link := strings.Join(chunks[i+1:end], " ")
		if linkingWords.MatchString(link) || linkingWord.MatchString(link) && settingVerb.MatchString(strings.Join(chunks[max(0, i-contextChunks):i], " ")) {
			out[len(out)-1] = strings.TrimSuffix(chunks[i], ",")
			out = append(out, "=")
			i = end - 1
		}
	}
	return out
}

var ownerWords = regexp.MustCompile(`(?i)(?:\b(?:to|for|in|on|with|by|if|when)|(?:index|indices|sensitivity|elasticity|effect|range|ratio|deviation) of(?: \w+){0,2})$`)

// isOwner reports whether the symbol after these words only owns what has the value, as in "the index of β is 1".
func isOwner(before []string) bool {
	return ownerWords.MatchString(strings.Join(before[max(0, len(before)-4):], " "))
}

// withoutAsides turns the brackets of prose into separators, so that "0.5 (κ = 0.5)" holds a statement.
// They are those that have no partner or hold an equals sign, and those round a left side.
func withoutAsides(math string) string {
	text := []rune(strings.ReplaceAll(math, "$", " "))
	type bracket struct {
		at      int
		isAside bool
	}
	var open []bracket
	for i, r := range text {
		switch {
		case r == '(':
			open = append(open, bracket{at: i})
		case r == '=' && len(open) > 0 && !strings.HasSuffix(strings.TrimSpace(string(text[open[len(open)-1].at:min(i, open[len(open)-1].at+4)])), "(t"):
			open[len(open)-1].isAside = true
		case r == ')' && len(open) == 0:
			text[i] = ';'
		case r == ')':
			b := open[len(open)-1]
			open = open[:len(open)-1]
			if b.isAside {
				text[b.at], text[i] = ';', ';'
			}
		}
	}
	for _, b := range open {
		text[b.at] = ';'
	}
	return bracketedLeftSide.ReplaceAllString(string(text), "$1 =")
}

var bracketedLeftSide = regexp.MustCompile(`^\s*\(([^(),]*)\)\s*=`)

var lettersInARow = regexp.MustCompile(`(?:\\(?:text|mathrm|mbox)\s*\{\s*|^|[^\\a-zA-Z_{])([A-Z]?[a-z]{4,})`)

// plainWord returns a word that stands in a formula, as in "β = constant", which is no product of its letters.
func plainWord(formula string) string {
	for _, match := range lettersInARow.FindAllStringSubmatch(formula, -1) {
		if !mathWord.MatchString(match[1]) {
			return match[1]
		}
	}
	return ""
}
