package expr

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

func startsName(r rune) bool { return r == '_' || unicode.IsLetter(r) }

func continuesName(r rune) bool {
	return startsName(r) || unicode.IsDigit(r) || unicode.IsMark(r) || '₀' <= r && r <= '₉'
}

// IsName reports whether s can be written as a name in an expression.
func IsName(s string) bool {
	first, _ := utf8.DecodeRuneInString(s)
	return startsName(first) && !strings.ContainsFunc(s, func(r rune) bool { return !continuesName(r) })
}

// Normalize gives one spelling to names that look alike, such as the micro sign and Greek mu.
func Normalize(name string) string { return tightSubscripts(norm.NFKC.String(name)) }

var greek = func() map[string]string {
	letters := map[string]string{"eps": "ε", "varepsilon": "ε", "varphi": "φ"}
	lower := strings.Fields("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma sigma tau upsilon phi chi psi omega")
	for i, word := range lower {
		letter := 'α' + rune(i)
		letters[word] = string(letter)
		letters[strings.ToUpper(word[:1])+word[1:]] = string(unicode.ToUpper(letter))
	}
	return letters
}()

// Symbol splits a name as a typesetter would: mu_h is μ with subscript h, and w1 is w with 1.
// A name made of words, such as contact_rate, stays whole. An entry's subscripts come last: S_h[3] is S
// with h,3.
func Symbol(name string) (base, subscript string) {
	if family, subscripts := SplitEntry(name); subscripts != nil {
		base, subscript = Symbol(family)
		return base, strings.TrimPrefix(subscript+","+strings.Join(subscripts, ","), ",")
	}
	base, subscript, _ = strings.Cut(name, "_")
	if stem := strings.TrimRightFunc(base, isDigit); stem != base {
		base, subscript = stem, base[len(stem):]+"_"+subscript
	}
	if letter, ok := greek[base]; ok {
		base = letter
	}
	if utf8.RuneCountInString(base) != 1 || strings.HasSuffix(name, "_") {
		return name, ""
	}
	parts := strings.FieldsFunc(subscript, func(r rune) bool { return r == '_' })
	for i, part := range parts {
		if letter, ok := greek[part]; ok {
			parts[i] = letter
		}
	}
	return base, strings.Join(parts, ",")
}
