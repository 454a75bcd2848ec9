package spec

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"epirepro/internal/spec/document"
)

// A Check is a doubt that `report draft` raised, whose "# check:" comment is still in the spec.
type Check struct {
	Line int
	Name string // the key or the claim that it stands beside, if any
	Text string
}

var (
	checkComment = regexp.MustCompile(`(?:^|\s)#\s*check:\s*(.*)`)
	lineSubject  = regexp.MustCompile(`^[\s#-]*(?:\{\s*id:\s*([^,}]+)|([^\s:#{}]+):)`)
	blankValue   = regexp.MustCompile(`([^\s:{,#]+): +(?:\{ *value: +)?(\?) *(?:$|[,}#])`)
)

// openChecks lists the "# check:" comments. The same words inside a value, such as a note, are no comment.
func openChecks(source []byte, root *yaml.Node) (checks []Check) {
	var quoted strings.Builder
	collectChecks(root, &quoted)
	for i, line := range strings.Split(document.Decode(source), "\n") {
		at := checkComment.FindStringSubmatchIndex(line)
		if at == nil {
			continue
		}
		check := Check{Line: i + 1, Text: strings.TrimSpace(line[at[2]:at[3]])}
		firstWord, _, _ := strings.Cut(strings.Trim(check.Text, `"'}]`), " ")
		if quoted.Len() > 0 && strings.Contains(quoted.String(), strings.TrimSpace("check: "+firstWord)) {
			continue
		}
		if match := lineSubject.FindStringSubmatch(line[:at[0]]); match != nil {
			check.Name = match[1] + match[2]
		}
		checks = append(checks, check)
	}
	return checks
}

// collectChecks gathers the values that hold the words of a check.
func collectChecks(n *yaml.Node, quoted *strings.Builder) {
	if strings.Contains(n.Value, "check:") && checkComment.MatchString(n.Value) {
		quoted.WriteString(n.Value + "\n")
	}
	for _, child := range n.Content {
		collectChecks(child, quoted)
	}
}

// refuseBlanks complains of each `name: ?` that a draft left, and reports whether there is one.
// It goes by the text, since a bare ? is not valid YAML.
func (l *loader) refuseBlanks() (found bool) {
	if len(l.Source) > MaxBytes {
		return false
	}
	for i, line := range strings.Split(document.Decode(l.Source), "\n") {
		for _, at := range blankValue.FindAllStringSubmatchIndex(line, -1) {
			if before := line[:at[4]]; !strings.Contains(" "+before, " #") {
				place := Pos{Line: i + 1, Column: utf8.RuneCountInString(before) + 1}
				l.errorf(place, "%s has no value; replace the ? with the paper's, or with your own and `assumed: true`", line[at[2]:at[3]])
				found = true
			}
		}
	}
	return found
}
