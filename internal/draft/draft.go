// Package draft writes a first spec from a paper's text. It copies and never repairs: what the paper
// does not make plain becomes a ? or a "# check:" comment.
//
// Every "a = b" in the paper is gathered as a statement (statements.go). Differential equations are
// grouped into systems, and one is chosen (systems.go). Its names are then given definitions
// (model.go) or values (values.go), and the claims about it are collected (claims.go).
package draft

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"epirepro/internal/formula"
	"epirepro/internal/manuscript"
)

// Limits on work, set well above real papers. docs/draft.md lists them for users.
const (
	maxStatements = 5000
	maxFormula    = 20_000 // bytes
	maxReadings   = 60_000 // statements and cells, which are read again for each system
	maxSystems    = 40
	maxNames      = 1000 // of parameters and definitions in one system
	maxMentions   = 2000 // of values, in one system
	maxMathBytes  = 400_000
	maxSides      = 40     // of one chain of equations
	maxRates      = 800    // differential equations, in all systems
	maxCells      = 20_000 // in all tables
	maxScenarios  = 12
)

// bytesPerStatement charges a long equation as several of the usual length.
const bytesPerStatement = 50

// ErrNoSystem reports a paper in which there is nothing to draft.
var ErrNoSystem = errors.New("found no system of differential equations")

// Spec drafts the spec of a paper's system, counted from 1. With 0 it takes the main one.
func Spec(document *manuscript.Document, number int) ([]byte, error) {
	p, err := newPaper(document)
	if err != nil {
		return nil, err
	}
	var models []*model
	systems, err := p.systems()
	if err != nil {
		return nil, err
	}
	if most := min(maxSystems, maxReadings/(1+len(p.statements)+p.cells+p.mathBytes/bytesPerStatement)); len(systems) > most {
		systems = systems[:most]
		p.Gaps = append(p.Gaps, fmt.Sprintf("the paper is so long that only its first %d systems were read", most))
	}
	for _, r := range slices.Concat(systems...) {
		p.allStates[r.State] = true
	}
	for i, s := range systems {
		next := len(p.Blocks)
		if i+1 < len(systems) {
			next = systems[i+1][0].block
		}
		models = append(models, p.model(s, next))
	}
	switch {
	case len(models) == 0 && len(p.Gaps) > 0:
		return nil, fmt.Errorf("%w; %s", ErrNoSystem, strings.Join(p.Gaps, "; "))
	case len(models) == 0:
		return nil, fmt.Errorf("%w, with left sides such as dS/dt or S'", ErrNoSystem)
	case number < 0 || number > len(models):
		return nil, fmt.Errorf("there is no system %d; they are numbered from 1 to %d", number, len(models))
	case number == 0:
		return write(p.mainModel(models), models), nil
	}
	return write(models[number-1], models), nil
}

// A paper is a document with what has been read from it that holds for every system.
type paper struct {
	manuscript.Document
	statements       []*statement
	about            map[string][]*statement // by the subject of any side
	places           []string                // of each block, as "Eq. 3" or "Section 2.1"
	symbols          *formula.Reader         // knows no names, so it reads a symbol the same in every system
	allStates        map[string]bool         // of any system
	subjects         map[string]subject
	apart            []string // see formula.Names
	cells, mathBytes int
	decimalCommas    bool // it has some
}

var decimalComma = regexp.MustCompile(`[^\d,.(\[{]0(?:,|\{,\})\d{2,}(?:[^.\d]|\.\D|$)`)

func newPaper(document *manuscript.Document) (*paper, error) {
	p := &paper{Document: *document, about: map[string][]*statement{}, subjects: map[string]subject{}, allStates: map[string]bool{}}
	p.apart = lettersWithTwoShapes(p.Blocks)
	p.symbols = formula.NewReader(formula.Names{Open: true, Apart: p.apart})
	section := ""
	for i, block := range p.Blocks {
		if block.Kind == manuscript.Heading {
			section = place(block, "")
		}
		p.places = append(p.places, place(block, section))
		p.decimalCommas = p.decimalCommas || decimalComma.MatchString(" "+allText(block))
		p.cells += len(block.Rows) * width(block.Rows)
		if p.cells > maxCells {
			return nil, fmt.Errorf("the tables have more than the limit of %d cells", maxCells)
		}
		if err := p.gather(i); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func allText(block manuscript.Block) string {
	texts := []string{block.Text}
	for _, row := range block.Rows {
		texts = append(texts, row...)
	}
	return strings.Join(texts, " ")
}

// place says where a block is, for a spec's where.
func place(block manuscript.Block, section string) string {
	const longestTitle = 40
	switch {
	case block.Number == "" && block.Kind == manuscript.Heading:
		return shorten(block.Text, longestTitle)
	case block.Number == "":
		return section
	case block.Kind == manuscript.Heading:
		return "Section " + block.Number
	case block.Kind == manuscript.Table:
		return "Table " + block.Number
	case strings.Contains(block.Number, "-"):
		return "Eqs. " + block.Number
	}
	return "Eq. " + block.Number
}

func shorten(text string, most int) string {
	runes := []rune(strings.Join(strings.Fields(text), " "))
	if len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return string(runes)
}

var twoShapes = []struct {
	name         string
	plain, other *regexp.Regexp
}{
	{"phi", regexp.MustCompile(`\\phi(?:\b|_)|ϕ`), regexp.MustCompile(`\\varphi|φ`)},
	{"epsilon", regexp.MustCompile(`\\epsilon|ϵ`), regexp.MustCompile(`\\varepsilon|ε`)},
	{"theta", regexp.MustCompile(`\\theta|θ`), regexp.MustCompile(`\\vartheta|ϑ`)},
	{"rho", regexp.MustCompile(`\\rho|ρ`), regexp.MustCompile(`\\varrho|ϱ`)},
}

var hasRate = regexp.MustCompile(`d\W{0,12}t|\\dot|['′]|\\prime|D[_^]`)

// lettersWithTwoShapes lists the letters whose two shapes meet in one run of displayed equations, and so
// are two names. Elsewhere a change of shape is only a change of font.
func lettersWithTwoShapes(blocks []manuscript.Block) (apart []string) {
	runs := []string{""}
	for _, block := range blocks {
		if block.Kind == manuscript.Formula && hasRate.MatchString(block.Text) {
			runs[len(runs)-1] += block.Text + " "
		} else if runs[len(runs)-1] != "" {
			runs = append(runs, "")
		}
	}
	for _, letter := range twoShapes {
		for _, run := range runs {
			if letter.plain.MatchString(run) && letter.other.MatchString(run) {
				apart = append(apart, letter.name)
				break
			}
		}
	}
	return apart
}
