package manuscript

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

func isTitle(text string) bool {
	const fewestWords, mostWords = 4, 35
	words := len(strings.Fields(text))
	return words >= fewestWords && words <= mostWords && !strings.ContainsAny(text, "<=@") && !strings.ContainsAny(text[len(text)-1:], ".:") &&
		unicode.IsUpper([]rune(text)[0]) && !notATitle.MatchString(text)
}

var notATitle = regexp.MustCompile(`(?i)journal|jurnal|issn|\bvol\b|doi|http|available|copyright`)

// guessFrontMatter finds the title and the authors in formats that do not mark them.
func (b *builder) guessFrontMatter() {
	const frontBlocks = 12
	front := b.Blocks[:min(len(b.Blocks), frontBlocks)]
	at := slices.IndexFunc(front, func(block Block) bool {
		return block.Text == b.Title || b.Title == "" && block.Kind != Formula && isTitle(block.Text)
	})
	if at < 0 {
		return
	}
	b.Title = front[at].Text
	for i, block := range front[at+1:] {
		names := people(block.Text)
		isOneToALine := len(b.Authors) == i && len(names) == 1 && names[0] == block.Text && block.Kind == Prose
		if b.Authors == nil && i < 2 || isOneToALine {
			b.Authors = append(b.Authors, names...)
		}
	}
}

// guessCaptions gives each table with no caption above it the one below, or else the short line that leads to it.
func (b *builder) guessCaptions() {
	const longestLead = 120
	isKind := func(i int, kind Kind) bool { return 0 <= i && i < len(b.Blocks) && b.Blocks[i].Kind == kind }
	for i := range b.Blocks {
		table := &b.Blocks[i]
		if table.Kind != Table || table.Number != "" {
			continue
		}
		if isKind(i-1, Prose) && len(b.Blocks[i-1].Text) <= longestLead && !strings.Contains(b.Blocks[i-1].Text, "=") {
			table.Text = b.Blocks[i-1].Text
		}
		if isKind(i+1, Prose) && !isKind(i+2, Table) {
			if match := tableCaption.FindStringSubmatch(b.Blocks[i+1].Text); match != nil {
				table.Number, table.Text = match[1], match[2]
			}
		}
	}
}
