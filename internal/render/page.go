package render

import (
	"cmp"
	"path"
	"slices"
	"strings"
	"text/template"

	"epirepro/internal/quantity"
	"epirepro/internal/result"
)

// A page is a Report being written. Templates see its fields, and its methods add the tables.
type page struct {
	*result.Report
	Checked    []*claim // the Claims
	Equilibria []equilibrium

	byID    map[string]*claim
	names   map[string]bool   // that the model declares
	indexed *result.Indexed   // nil for a model with no indices
	mathML  map[string]string // of each math block so far, by its TeX
}

func newPage(rep *result.Report) *page {
	p := &page{Report: rep, indexed: rep.Model.Indexed, byID: map[string]*claim{}, names: map[string]bool{"R0": true}, mathML: map[string]string{}}
	declared := slices.Concat(rep.Model.Equations, rep.Model.Define, rep.Model.ClaimDefine)
	for _, s := range rep.Scenarios {
		declared = append(declared, s.Define...)
		for _, parameter := range s.Parameters {
			p.names[parameter.Name] = true
		}
	}
	for _, entry := range declared {
		p.names[entry.Name] = true
	}
	expects := slices.ContainsFunc(rep.Claims, func(c result.Claim) bool { return c.Expect != "" })
	for i := range rep.Claims {
		c := &claim{Claim: &rep.Claims[i], Number: i + 1, page: p, reviewed: expects}
		p.Checked, p.byID[c.ID] = append(p.Checked, c), c
		for _, entry := range c.Entries {
			p.names[entry.Name] = true // λ1 and a2 are typeset too
		}
	}
	p.Equilibria = p.equilibria()
	return p
}

// functions are those that templates may call.
func (p *page) functions() template.FuncMap {
	return template.FuncMap{
		"show":        show,
		"raw":         func(text string) markdown { return markdown(text) },
		"prose":       p.prose,
		"sentence":    p.sentence,
		"note":        func(text string) markdown { return p.note("**Note.**", text) },
		"quote":       func(text string) markdown { return p.note("", text) },
		"indent":      func(block markdown) markdown { return margin("", "  ", block) },
		"number":      number,
		"apart":       apart,
		"percent":     percent,
		"count":       count,
		"plus":        func(a, b int) int { return a + b },
		"minus":       func(a, b int) int { return a - b },
		"badge":       badge,
		"tally":       tally,
		"verdicts":    verdicts,
		"symbol":      symbol,
		"symbols":     func(names []string) markdown { return series(each(names, symbol)) },
		"series":      func(items []string) markdown { return series(each(items, p.prose)) },
		"names":       func(items []string) markdown { return series(each(items, escape)) },
		"quantity":    func(of string) markdown { return p.prose(quantity.InWords(of)) },
		"values":      values,
		"claims":      p.claims,
		"links":       func(ids []string) markdown { return series(each(p.claims(ids), (*claim).Link)) },
		"math":        p.math,
		"rates":       p.rates,
		"definitions": p.definitions,
		"matrix":      p.matrix,
		"polynomial":  p.polynomial,
		"picture":     picture,
		"downloads":   downloads,
	}
}

// marks tell the verdicts apart where there is no colour.
var marks = map[string]markdown{result.Reproduced: "✓", result.Consistent: "≈", result.Undecided: "?", result.Diverges: "✗", finding: "▲"}

const finding = "finding"

// badge writes a label with the mark of a verdict.
func badge(verdict, label string) markdown {
	return "**" + join("\u00a0", marks[verdict], escape(label)) + "**"
}

// Heading is the best name that the report has.
func (p *page) Heading() string { return cmp.Or(oneLine(p.Title), oneLine(p.Paper.Title), p.ID) }

// Citation names the paper, and links to it.
func (p *page) Citation() markdown {
	c := p.Paper
	who, title, doi, address := series(each(c.Authors, escape)), escape(c.Title), escape(c.DOI), escape(c.URL)
	if year := escape(c.Year); year != "" {
		who = join(" ", who, "("+year+")")
	}
	if oneLine(c.Title) == p.Heading() {
		title = ""
	} else if title != "" {
		title = "*" + title + "*"
	}
	if _, suffix, ok := strings.Cut(c.DOI, "10."); ok {
		doi = "[doi:" + escape("10."+suffix) + "](https://doi.org/" + pathLink("10."+strings.TrimSpace(suffix)) + ")"
	}
	if link := webLink(c.URL); link != "" {
		address = "[" + address + "](" + link + ")"
	}
	return join(" · ", who, title, escape(c.Journal), doi, address)
}

// values writes name = value for each entry, with the digits that a check by hand needs.
func values(t result.Table[result.Number]) markdown {
	pairs := each(t, func(e result.Named[result.Number]) markdown {
		return symbol(e.Name) + "\u00a0=\u00a0" + number(e.Value, 8)
	})
	if len(pairs) > maxRows {
		return join(", ", pairs[:maxRows]...) + " and " + show(len(pairs)-maxRows) + " more"
	}
	return join(", ", pairs...)
}

// FiguresOf lists the figures with a role. One of ours that was not asked for has nothing to show.
func (p *page) FiguresOf(role string) []result.Figure {
	return slices.DeleteFunc(slices.Clone(p.Figures), func(f result.Figure) bool {
		return f.Role != role || role != result.PaperFigure && len(f.Files) == 0 && f.Cause == ""
	})
}

// picture shows a figure, as a link to its sharpest file.
func picture(f result.Figure) markdown {
	files := map[string]markdown{}
	for _, file := range f.Files {
		files[path.Ext(file)] = pathLink(file)
	}
	shown := cmp.Or(files[".png"], files[".svg"])
	if shown == "" {
		return ""
	}
	return "[![" + cmp.Or(escape(f.Caption), escape(f.ID)) + "](" + shown + ")](" + cmp.Or(files[".svg"], shown) + ")"
}

// figureAt returns the figure that has a file at an address, or the zero one.
func (p *page) figureAt(address string) result.Figure {
	for _, f := range p.Figures {
		if slices.Contains(each(f.Files, pathLink), markdown(address)) {
			return f
		}
	}
	return result.Figure{}
}

// downloads links to each of a figure's files.
func downloads(f result.Figure) markdown {
	return join(" · ", each(f.Files, func(file string) markdown {
		return "[" + escape(strings.ToUpper(strings.TrimPrefix(path.Ext(file), "."))) + "](" + pathLink(file) + ")"
	})...)
}
