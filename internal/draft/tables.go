package draft

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"epirepro/internal/manuscript"
)

// A role is what a column holds.
type role int

const (
	valueColumn role = iota
	mainValueColumn
	rangeColumn
	lowColumn
	highColumn
	unitColumn
	textColumn
	indexColumn
	otherColumn
)

// headings gives a column's role by its heading. The first match counts.
var headings = []struct {
	role    role
	pattern *regexp.Regexp
}{
	{otherColumn, regexp.MustCompile(`(?i)prcc|p[- ]?value|correlation|coefficients?$|std|\bs\.?[de]\.?$|deviation|error|variance|\bprior|guess|starting|r-?hat|^no\.?$|^#|^s/n`)},
	{rangeColumn, regexp.MustCompile(`(?i)sensitivity (?:range|analysis)`)},
	{indexColumn, regexp.MustCompile(`(?i)sensitivit|elasticit|\bind(?:ex|ices|eks)|^s\.?i\.?$|\\Upsilon|\\partial`)},
	{mainValueColumn, regexp.MustCompile(`(?i)base ?line|default|nominal|^base\b|reference value|values? used|best.?fit|point estimate|^mean\b`)},
	{lowColumn, regexp.MustCompile(`(?i)(?:^|range |CI )(?:min(?:imum)?\.?|lower|low|2\.5 ?%)(?:$| value| bound| limit)`)},
	{highColumn, regexp.MustCompile(`(?i)(?:^|range |CI )(?:max(?:imum)?\.?|upper|high|97\.5 ?%)(?:$| value| bound| limit)`)},
	{rangeColumn, regexp.MustCompile(`(?i)^(?:\w+ )?(?:range|interval|bounds)|^\W*9\d ?\\?%|^(?:CI|CrI|HPD|IQR)\b`)},
	{valueColumn, regexp.MustCompile(`(?i)value|nilai|valor|valeur|estimate`)},
	{otherColumn, regexp.MustCompile(`(?i)\bref|source|sumber|citation|fuente|fonte|comment|\bnotes?\b|remark|distribution|equation`)},
	{unitColumn, regexp.MustCompile(`(?i)\bunit|dimension|satuan|unidad`)},
	{textColumn, regexp.MustCompile(`(?i)descri|defini|meaning|interpret|deskripsi|keterangan|explanation`)},
}

var (
	aboutSensitivity = regexp.MustCompile(`(?i)(?:sensitivity|elasticity) ind|elasticities|indeks sensitivitas|^sensitivit(?:y|ies) of`)
	aboutCorrelation = regexp.MustCompile(`(?i)prcc|rank correlation|sobol|regression`)
	aboutAnalysis    = regexp.MustCompile(`(?i)^sensitivity analys`)
	aboutParameters  = regexp.MustCompile(`(?i)parameters? (?:values?|used|and)|values? (?:of|for) (?:the )?(?:model )?param`)
	aboutStart       = regexp.MustCompile(`(?i)initial|awal|inicial`)
	scaleFactor      = regexp.MustCompile(`10\^\S+|^%|\(%\)|per 1[0, ]{2,}`)
	listSeparator    = regexp.MustCompile(`\s*(?:,|;|\band\b)\s*`)
	valueSeparator   = regexp.MustCompile(`\s*(?:,\s|;|\band\b)\s*`)
	unitInBrackets   = regexp.MustCompile(`\(([^()]*(?:day|week|month|year|hour)[^()]*)\)`)
)

// A grid is a table whose rows are names.
type grid struct {
	*model
	block  int
	rows   [][]string
	header []string
}

// tableMentions reads what a table says of the model's names.
func (m *model) tableMentions(block int) (found []mention) {
	g := &grid{model: m, block: block, rows: m.Blocks[block].Rows}
	if len(g.rows) > maxNames {
		return nil
	}
	if turned := (&grid{model: m, block: block, rows: transposed(g.rows)}); turned.mostNames() > g.mostNames() {
		g = turned
	}
	var symbolColumns []int
	most := g.mostNames()
	for j := range width(g.rows) {
		// A second column of names starts a second table, set beside the first.
		if n := g.names(j); n > 0 && (n == most || 3*n >= most && n > 1) {
			symbolColumns = append(symbolColumns, j)
		}
	}
	if slices.ContainsFunc(symbolColumns, g.isBare) { // then the descriptions only mention names
		symbolColumns = slices.DeleteFunc(symbolColumns, func(j int) bool { return !g.isBare(j) })
	}
	if len(symbolColumns) == 0 {
		return nil
	}
	g.readHeader(symbolColumns[0])
	for k, j := range symbolColumns {
		from, to := j+1, width(g.rows)
		if k == 0 {
			from = 0
		}
		if k+1 < len(symbolColumns) {
			to = symbolColumns[k+1]
		}
		found = append(found, g.mentionsIn(j, from, to)...)
	}
	return found
}

func width(rows [][]string) (n int) {
	for _, row := range rows {
		n = max(n, len(row))
	}
	return n
}

func cell(row []string, j int) string {
	if 0 <= j && j < len(row) {
		return row[j]
	}
	return ""
}

func transposed(rows [][]string) [][]string {
	columns := make([][]string, width(rows))
	for j := range columns {
		for _, row := range rows {
			columns[j] = append(columns[j], cell(row, j))
		}
	}
	return columns
}

// names counts the different names of the model in a column.
func (g *grid) names(j int) int {
	seen := map[string]bool{}
	for _, row := range g.rows {
		for _, s := range g.symbolsOf(cell(row, j)) {
			if g.mayBeWanted(s.name) {
				seen[s.name] = true
			}
		}
	}
	return len(seen)
}

// isBare reports whether a column has a cell that is a name of the model and nothing else.
func (g *grid) isBare(j int) bool {
	return slices.ContainsFunc(g.rows, func(row []string) bool { return g.mayBeWanted(g.subject(cell(row, j)).name) })
}

func (g *grid) mostNames() (most int) {
	for j := range width(g.rows) {
		most = max(most, g.names(j))
	}
	return most
}

// symbolsOf reads a cell as one name, a list of them, or a description that has one: "Contact rate (β)".
func (p *paper) symbolsOf(text string) []subject {
	if text == "" || strings.ContainsAny(text[:1], "023456789") {
		return nil
	}
	if s := p.subject(text); s.name != "" {
		return []subject{s}
	}
	var list []subject
	for _, part := range listSeparator.Split(text, -1) {
		list = append(list, p.subject(part))
	}
	if !slices.ContainsFunc(list, func(s subject) bool { return s.name == "" || isWord(s.name) && !isSymbolic.MatchString(text) }) && !isWord(text) {
		return list
	}
	for _, pattern := range symbolInText {
		if match := pattern.FindStringSubmatch(text); match != nil && !isWord(match[1]) && p.subject(match[1]).name != "" {
			return []subject{p.subject(match[1])}
		}
	}
	return nil
}

// symbolInText lists the places of a symbol in a description: at its start, or at its end.
var symbolInText = []*regexp.Regexp{
	regexp.MustCompile(`^(\$[^$]+\$|[^\s,:(]+)\s*[(:,\[]`),
	regexp.MustCompile(`^(\$[^$]+\$|\p{Greek}\S*)\s+[-–=]?\s*[A-Za-z]{3}`),
	regexp.MustCompile(`\(([^()]*(?:\(0\)\$?)?)\)\W*$`),
	regexp.MustCompile(`^[^(),]*[(,]\s*(\$[^$]+\$|[^\s,()]+)\s*(?:$|[(),])`),
	regexp.MustCompile(`(?:rate|period|time|probability|efficacy|coefficient|size|,) (\$[^$]+\$|\p{Greek}\S*)\s*(?:\([^()]*\))?$`),
}

// readHeader joins the rows above the first name.
func (g *grid) readHeader(symbols int) {
	const mostRows = 3
	g.header = make([]string, width(g.rows))
	for i, row := range g.rows[:min(len(g.rows), mostRows)] {
		isName := slices.ContainsFunc(g.symbolsOf(cell(row, symbols)), func(s subject) bool { return g.mayBeWanted(s.name) })
		if isName || i > 0 && slices.ContainsFunc(row, startsNumber.MatchString) {
			return
		}
		for j, text := range row {
			g.header[j] = strings.TrimSpace(g.header[j] + " " + text)
		}
	}
}

// roles says what the columns from one to another hold.
func (g *grid) roles(symbols, from, to int) map[role][]int {
	roles := map[role][]int{}
	for j := from; j < to; j++ {
		if j != symbols {
			r := g.role(j, symbols)
			roles[r] = append(roles[r], j)
		}
	}
	if columns := roles[valueColumn]; len(columns) > 1 { // an "initial value" beside a fitted one is a first guess
		roles[valueColumn] = slices.DeleteFunc(columns, func(j int) bool { return aboutStart.MatchString(g.header[j]) })
	}
	caption := g.Blocks[g.block].Text
	switch {
	case roles[mainValueColumn] != nil:
		roles[valueColumn] = roles[mainValueColumn]
	case aboutCorrelation.MatchString(caption) || aboutAnalysis.MatchString(caption) && !aboutSensitivity.MatchString(caption):
		roles[valueColumn] = slices.DeleteFunc(roles[valueColumn], func(j int) bool {
			return !valueHeading.MatchString(g.header[j]) || !aboutParameters.MatchString(caption+g.header[j])
		})
	case roles[indexColumn] == nil && aboutSensitivity.MatchString(caption):
		if n := len(roles[valueColumn]); n > 0 {
			roles[indexColumn], roles[valueColumn] = roles[valueColumn][n-1:], nil
		}
	}
	return roles
}

func (g *grid) role(j, symbols int) role {
	values, ranges, negatives, words := 0, 0, 0, 0
	for _, row := range g.rows {
		if len(g.symbolsOf(cell(row, symbols))) == 0 {
			continue
		}
		switch a := g.amount(cell(row, j)); {
		case strings.HasPrefix(a.text, "-"):
			negatives++
		case a.text != "":
			values++
		case a.low != "":
			ranges++
		case strings.Count(cell(row, j), " ") > 0 && isWord(cell(row, j)):
			words++
		}
	}
	for _, h := range headings {
		if !h.pattern.MatchString(g.header[j]) {
			continue
		}
		if h.role == rangeColumn && values > 0 { // a column of ranges that has single values too is the only one
			return g.unlessValuesElsewhere(j)
		}
		if h.role != valueColumn {
			return h.role
		}
		return unlessSigned(values, negatives)
	}
	switch {
	case words > values+ranges:
		return textColumn
	case values == 0 && ranges > 0 && !strings.Contains(strings.Join(transposed(g.rows)[j], ""), "["):
		return rangeColumn
	case values == 0 || j < symbols:
		return otherColumn
	}
	return unlessSigned(values, negatives)
}

// unlessSigned sets aside a column with many negative numbers, which are indices or coefficients.
func unlessSigned(values, negatives int) role {
	if negatives > 0 && 4*negatives >= values {
		return indexColumn
	}
	return valueColumn
}

func (g *grid) unlessValuesElsewhere(j int) role {
	for k, heading := range g.header {
		if k != j && valueHeading.MatchString(heading) {
			return rangeColumn
		}
	}
	return valueColumn
}

var valueHeading = regexp.MustCompile(`(?i)value|base|default|nominal|mean|estimate|fitted`)

func first(columns []int) int {
	if len(columns) == 0 {
		return -1
	}
	return columns[0]
}

// mentionsIn reads the rows of one column of names.
func (g *grid) mentionsIn(symbols, from, to int) (found []mention) {
	roles := g.roles(symbols, from, to)
	columns := roles[valueColumn]
	if len(columns) == 0 {
		columns = []int{-1}
	}
	isOfStart := aboutStart.MatchString(g.Blocks[g.block].Text + strings.Join(g.header, " "))
	for _, row := range g.rows {
		subjects := g.symbolsOf(cell(row, symbols))
		if subjects == nil && strings.Contains(cell(row, columns[0]), "=") {
			subjects = []subject{{}} // the cells name it themselves
		}
		for k, s := range subjects {
			s.initial = s.initial || g.isState(s.name) && (isOfStart || aboutStart.MatchString(strings.Join(row, " ")))
			for _, j := range columns {
				m := mention{subject: s, block: g.block, inTable: true, printed: share(cell(row, j), k, len(subjects))}
				if left, right, isStated := strings.Cut(m.printed, "="); isStated && g.subject(left).name != "" {
					m.subject, m.printed = g.subject(left), right
				}
				m.amount = g.amount(m.printed)
				if len(columns) > 1 {
					m.column = cmp.Or(g.header[j], "case "+strconv.Itoa(slices.Index(columns, j)+1))
				}
				g.describe(&m, row, roles, j)
				found = append(found, m)
			}
		}
	}
	return found
}

// share returns the part of a cell that belongs to the kth of n names.
func share(text string, k, n int) string {
	if parts := valueSeparator.Split(text, -1); n > 1 && len(parts) == n {
		return parts[k]
	}
	return text
}

// describe adds what the rest of a row says of a value in column j.
func (g *grid) describe(m *mention, row []string, roles map[role][]int, j int) {
	m.about = cell(row, first(roles[textColumn]))
	if m.low == "" {
		bounds := g.amount(cell(row, first(roles[rangeColumn])))
		m.low, m.high = bounds.low, bounds.high
	}
	low, high := g.amount(cell(row, first(roles[lowColumn]))).text, g.amount(cell(row, first(roles[highColumn]))).text
	if isRange(low, high) {
		m.low, m.high = low, high
	}
	if unit := plainAmount(cell(row, first(roles[unitColumn]))); strings.Trim(unit, "- ") != "" {
		m.unit = unit
	} else if match := unitInBrackets.FindStringSubmatch(cell(g.header, j)); match != nil && m.unit == "" {
		m.unit = plainAmount(match[1])
	}
	if scale := scaleFactor.FindString(m.unit + " " + plainAmount(cell(g.header, j))); scale != "" && m.text != "" && !strings.Contains(m.printed, "%") {
		m.printed, m.amount = m.printed+" in units of "+scale, amount{}
	}
	if len(roles[indexColumn]) == 1 && !aboutCorrelation.MatchString(g.Blocks[g.block].Text) {
		m.index = g.amount(cell(row, roles[indexColumn][0])).text
	}
}

func isTable(block manuscript.Block) bool { return block.Kind == manuscript.Table }
