package draft

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// A page is the spec being written.
type page struct {
	strings.Builder
}

// oneLine keeps a paper's text from ending a line or a comment.
func oneLine(text string) string {
	text = strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return ' '
		}
		return r
	}, text)
	return strings.Join(strings.Fields(text), " ")
}

// line writes text at a depth, with its doubts beside it.
func (p *page) line(depth int, text string, checks ...string) {
	if len(checks) > 0 {
		text = strings.TrimSpace(text + "  # check: " + strings.ReplaceAll(strings.Join(checks, "; "), "?; ", "? "))
	}
	before, comment, found := strings.Cut(text, "  # ")
	text = oneLine(before)
	if found {
		text += "  # " + oneLine(comment)
	}
	p.WriteString(strings.Repeat("  ", depth) + text + "\n")
}

var plainScalar = regexp.MustCompile(`^-?[\pL\d(.][\pL\d_ ().*/^+-]*$`)

// scalar writes text as a YAML value, in quotes if it needs them.
func scalar(text string) string {
	text = oneLine(text)
	if text == unknown || plainScalar.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", "''") + "'"
}

// mapping writes keys and values, given in turn, on one line. It leaves out the keys with no value.
func mapping(pairs ...string) string {
	var fields []string
	for pair := range slices.Chunk(pairs, 2) {
		if pair[1] != "" && pair[1] != "''" {
			fields = append(fields, pair[0]+": "+pair[1])
		}
	}
	return "{" + strings.Join(fields, ", ") + "}"
}

func list(texts ...string) string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = scalar(text)
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}

var markup = strings.NewReplacer("$", "", `\`, "", "{", "", "}", "", "[ref]", "")

// entries writes a section with a line for each entry, if there are any.
func (p *page) entries(depth int, key string, entries []*entry, value func(*entry) string) {
	if len(entries) > 0 && key != "" {
		p.line(depth-1, key+":")
	}
	for _, e := range entries {
		p.line(depth, e.name+": "+value(e), e.checks...)
	}
}

func formulaOf(e *entry) string { return scalar(e.text) }

func (e *entry) bounds() string {
	if e.low == "" {
		return e.text
	}
	return list(e.low, e.high)
}

// described writes a value with all that is known of it.
func described(e *entry) string {
	const longestAbout = 80
	if e.text == unknown || e.about+e.unit+e.where+e.low == "" {
		return scalar(e.text)
	}
	bounds := ""
	if e.low != "" {
		bounds = e.bounds()
	}
	about := shorten(markup.Replace(e.about), longestAbout)
	return mapping("value", scalar(e.text), "unit", scalar(markup.Replace(e.unit)), "range", bounds, "about", scalar(about), "where", scalar(e.where))
}

// write returns the spec of a model, with a list of the paper's other ones.
func write(m *model, models []*model) []byte {
	control := m.addControl()
	infected := m.infectedStates()
	var published *claim
	var claims []*claim
	if infected != nil {
		published = m.publishedR0()
		claims = m.claims(infected.uses)
	}
	for i, c := range claims {
		if i == 0 || c.block != claims[i-1].block {
			m.doubtSubject(c, models)
		}
	}
	if published != nil {
		m.doubtSubject(published, models)
	}
	p := &page{}
	p.preamble(m, models)
	p.model(m)
	for _, e := range m.parameters {
		if e.text == unknown && e.checks == nil {
			e.check("no value found%s", in(shorten(markup.Replace(e.about), longestQuote)))
		}
	}
	p.entries(1, "parameters", m.parameters, described)
	p.initial(m)
	p.control(control)
	p.scenarios(m, control)
	p.r0(infected, published)
	p.claims(claims)
	return []byte(p.String())
}

func (p *page) preamble(m *model, models []*model) {
	p.line(0, "# A draft. Compare it with the paper, replace each ?, and delete each check once it is settled.")
	for _, gap := range m.Gaps {
		p.line(0, "", gap)
	}
	if len(models) > 1 {
		p.line(0, "", fmt.Sprintf("the paper has %d systems; choose another with --system N", len(models)))
		for i, other := range models {
			note := ""
			if other == m {
				note = ", drafted here"
			} else if other.control() != nil && other.weight() > 0 {
				note = ", with optimal control"
			}
			p.line(0, fmt.Sprintf("# %d: %s%s%s", i+1, shorten(strings.Join(other.states, ", "), longestQuote), in(other.where()), note))
		}
	}
	p.line(0, "spec: 1")
	if m.Title != "" {
		p.line(0, "title: "+scalar(markup.Replace(m.Title)))
	}
	var citation []*entry
	if m.Authors != nil {
		citation = append(citation, &entry{name: "authors", text: list(m.Authors...)})
	}
	for _, field := range []entry{{name: "year", text: m.Year}, {name: "journal", text: m.Journal}, {name: "doi", text: m.DOI}} {
		if field.text != "" {
			citation = append(citation, &entry{name: field.name, text: scalar(field.text)})
		}
	}
	p.entries(1, "paper", citation, func(e *entry) string { return e.text })
}

// where says where the system is printed.
func (m *model) where() string {
	first, last := m.system[0].block, m.system[len(m.system)-1].block
	from, _, _ := strings.Cut(m.Blocks[first].Number, "-")
	to := m.Blocks[last].Number[strings.LastIndex(m.Blocks[last].Number, "-")+1:]
	switch {
	case from != "" && to != "" && from != to:
		return "Eqs. " + from + "-" + to
	case from == "":
		if i := slices.IndexFunc(m.system, func(r rate) bool { return m.Blocks[r.block].Number != "" }); i >= 0 {
			return m.places[m.system[i].block]
		}
	}
	return m.places[first]
}

func (p *page) model(m *model) {
	keys := m.fractional()
	var checks []string
	if period, doubt := m.period(); period != nil {
		keys = append(keys, period)
	} else if doubt != "" {
		checks = append(checks, doubt)
	}
	for _, letter := range m.apart {
		if m.knows(letter) && m.knows("var"+letter) {
			checks = append(checks, letter+" and var"+letter+" are taken for two names")
		}
	}
	for _, side := range m.unreadLeftSides() {
		checks = append(checks, "the equation for "+shorten(side, longestQuote)+" is left out")
	}
	if m.time != "t" {
		checks = append(checks, "the paper's "+m.time+" is written t")
	}
	if m.hasDelay() {
		checks = append(checks, "before time 0 the states keep their initial values; if the paper has others, give history")
	}
	p.line(0, "model:", checks...)
	if where := m.where(); where != "" {
		p.line(1, "where: "+scalar(where))
	}
	p.entries(1, "", keys, formulaOf)
	p.entries(2, "define", m.definitions, formulaOf)
	p.entries(2, "equations", m.equations, formulaOf)
}

// initial writes the initial values. With none at all a spec still builds, so they are then only asked for.
func (p *page) initial(m *model) {
	var entries []*entry
	for _, e := range m.initial {
		isSet := len(m.scenarios) > 0 && all(m.scenarios, func(s *scenario) bool { return find(s.initial, e.name) != nil })
		if e.text != unknown || !isSet {
			entries = append(entries, e)
		}
	}
	if len(entries) == len(m.initial) && all(entries, func(e *entry) bool { return e.text == unknown && e.checks == nil }) {
		p.line(0, "", "no initial values found; runs, and a population of fixed size, need `initial`")
		return
	}
	for _, e := range entries {
		if e.text == unknown && e.checks == nil {
			e.check("no value found")
		}
	}
	p.entries(1, "initial", entries, formulaOf)
}

func (p *page) control(c *control) {
	if c == nil {
		return
	}
	p.entries(1, "control", []*entry{c.until, c.objective}, formulaOf)
	p.entries(2, "bounds", c.controls, (*entry).bounds)
}

func (p *page) scenarios(m *model, c *control) {
	if len(m.scenarios) == 0 && c == nil {
		return
	}
	values := func(entries []*entry) string {
		var pairs []string
		for _, e := range entries {
			pairs = append(pairs, e.name, scalar(e.text))
		}
		return strings.TrimPrefix(mapping(pairs...), "{}")
	}
	p.line(0, "scenarios:")
	for _, s := range m.scenarios {
		var where string
		var checks []string
		if s.block >= 0 {
			where = m.places[s.block]
		}
		if s.block >= 0 && !isTable(m.Blocks[s.block]) {
			checks = []string{"gathered from the text"}
		}
		p.line(1, s.name+": "+mapping("where", scalar(where), "parameters", values(s.parameters), "initial", values(s.initial)), checks...)
	}
	if c == nil {
		return
	}
	var names []string
	for _, e := range c.controls {
		names = append(names, e.name)
	}
	first := &scenario{}
	if len(m.scenarios) == 0 {
		p.line(1, "base: {}")
	} else {
		first = m.scenarios[0]
	}
	p.line(1, "optimised: "+mapping("optimise", list(names...), "parameters", values(first.parameters), "initial", values(first.initial)))
}

func (p *page) r0(infected *entry, published *claim) {
	if infected == nil {
		p.line(0, "", "cannot tell which states carry infection; R0 and the claims need r0.infected")
		return
	}
	p.line(0, "r0:")
	p.line(1, "infected: "+list(infected.uses...), infected.checks...)
	if published == nil {
		return
	}
	p.line(1, published.comment()+"published: "+scalar(published.text), published.checks...)
	if published.where != "" {
		p.line(1, published.comment()+"where: "+scalar(published.where))
	}
}

func (c *claim) comment() string {
	if c.disabled {
		return "# "
	}
	return ""
}

func (p *page) claims(claims []*claim) {
	if len(claims) > 0 {
		p.line(0, "claims:")
	}
	for _, c := range claims {
		fields := mapping("id", c.name, "where", scalar(c.where), "scenario", c.scenario, "of", c.of, c.key, c.text)
		p.line(1, c.comment()+"- "+fields, c.checks...)
	}
}
