package quantity

import (
	"cmp"
	"fmt"
	"math/cmplx"
	"strings"

	"epirepro/internal/printed"
	"epirepro/internal/spec"
)

// InWords puts the `of` of a claim into words. Text that is no quantity is left as it is.
func InWords(of string) string {
	of = strings.TrimSpace(of)
	found, name, entry, arguments := spec.LookUp(of)
	kind, known := found.(*Kind)
	switch {
	case !known || spec.IsCompound(of):
		return of
	case kind.Entry != nil:
		return pointInWords(name, strings.TrimSpace(entry))
	}
	words := make([]string, max(len(kind.Arguments), len(arguments)))
	copy(words, arguments)
	var pairs []string
	for k, argument := range kind.Arguments {
		switch argument {
		case spec.QuantityArgument, spec.NumberArgument:
			words[k] = InWords(cmp.Or(words[k], "R0"))
		case spec.PointArgument:
			words[k] = InWords(words[k])
		case spec.StatesArgument:
			if words[k] != "" {
				words[k] = ", in the block of " + strings.Join(words[k:], ", ")
			}
		}
		pairs = append(pairs, fmt.Sprint("%", k+1), words[k])
	}
	phrase := strings.NewReplacer(pairs...).Replace(kind.Phrase)
	if kind.OverInfected && len(arguments) > 0 {
		phrase += " of " + arguments[0]
	}
	return phrase
}

// Noun names a quantity briefly.
func Noun(q *spec.Quantity) string {
	if noun := KindOf(q).Noun; noun != nil {
		return noun(q)
	}
	return q.Text
}

// nounAt makes the noun of something at an equilibrium.
func nounAt(what string) func(*spec.Quantity) string {
	return func(q *spec.Quantity) string { return what + " at " + pointNoun(q) }
}

// Sentence says that a quantity is a word.
func Sentence(q *spec.Quantity, word string) string {
	subject, predicate := KindOf(q).Sentence(q, word)
	return subject + " " + predicate
}

// Contrast says that a quantity is the word that was read, and not the one claimed.
func Contrast(q *spec.Quantity, r Reading, claimed string) string {
	if contrast := KindOf(q).Contrast; contrast != nil {
		return Sentence(q, r.Word) + contrast(q, r, claimed)
	}
	if r.Because != "" {
		return Sentence(q, r.Word) + ", not " + claimed + ": " + r.Because
	}
	return Sentence(q, r.Word) + ", not " + claimed
}

// EntryName names one entry of a tuple, a list or a matrix.
func EntryName(s *spec.Spec, q *spec.Quantity, i int) string {
	switch n := len(q.Block); q.Syntax().Shape {
	case spec.Matrix:
		return fmt.Sprintf("row %s, column %s", s.States[q.Block[i/n]].Name, s.States[q.Block[i%n]].Name)
	case spec.List:
		return fmt.Sprint(KindOf(q).Symbol, i+1)
	}
	return s.States[i].Name
}

// FormatComplex writes a number, with its imaginary part if it has one.
func FormatComplex(z complex128, digits int) string {
	switch {
	case cmplx.IsNaN(z) || cmplx.IsInf(z):
		return "no value"
	case imag(z) > 0:
		return printed.Format(real(z), digits) + " + " + printed.Format(imag(z), digits) + "i"
	case imag(z) < 0:
		return printed.Format(real(z), digits) + " - " + printed.Format(-imag(z), digits) + "i"
	}
	return printed.Format(real(z), digits)
}

// words makes the Words of a kind that always takes the same ones.
func words(list ...string) func(*spec.Spec, *spec.Quantity) []string {
	return func(*spec.Spec, *spec.Quantity) []string { return list }
}

// text makes a Noun or a Label that is always the same.
func text(fixed string) func(*spec.Quantity) string {
	return func(*spec.Quantity) string { return fixed }
}
