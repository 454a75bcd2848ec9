package document

import (
	"regexp"
	"sort"
	"strconv"
	"strings"
	"unicode/utf8"
)

var yamlError = regexp.MustCompile(`^yaml: (?:line (\d+): )?(.*)`)

// The usual causes of a YAML syntax error, each with the place that it marks in a line.
var syntaxHints = []struct {
	pattern *regexp.Regexp
	hint    string
}{
	{regexp.MustCompile(`^ *(\t)`), "indent with spaces, not tabs"},
	{regexp.MustCompile(`(\\)"`), "in double quotes a backslash starts an escape; drop it, or use single quotes"},
	{regexp.MustCompile(`[{\[].* (#)`), "inside { } or [ ], quote a value that holds #"},
	{regexp.MustCompile(`^ *(-) [^:{]*$`), "to continue an expression, indent this line further than its key"},
	{regexp.MustCompile(`: +([*&!%@>|` + "`" + `])\S* *\S`), "quote a value that starts with this character"},
	{regexp.MustCompile(`: +(\[)[^\]]*\] *[-+*/^]`), "quote a value that starts with [, or use round brackets"},
	{regexp.MustCompile(`\{.*\^(\{)`), "inside { }, quote a value that holds braces"},
	{regexp.MustCompile(`^[^{#"']*: +[^{\[#"']*(:)(?: |$)`), "quote a value that holds a colon"},
}

// syntaxError places the library's complaint about text, and adds the likely cause.
func (d *Document) syntaxError(err error, text string) *Error {
	named, message := 1, err.Error()
	if m := yamlError.FindStringSubmatch(message); m != nil {
		named, _ = strconv.Atoi(m[1])
		message = m[2]
	}
	// The library may name only the start of the block, so find the first line that brings the error on.
	lines := strings.SplitAfter(text, "\n")
	first := min(max(named, 1), len(lines))
	line := first + sort.Search(len(lines)-first, func(more int) bool {
		_, again := decodeAll(strings.Join(lines[:first+more], ""))
		return again != nil && again.Error() == err.Error()
	})
	for _, h := range syntaxHints {
		if m := h.pattern.FindStringSubmatchIndex(d.lines[line-1]); m != nil {
			return d.Errorf(Pos{line, utf8.RuneCountInString(d.lines[line-1][:m[2]]) + 1}, "invalid YAML (%s); %s", message, h.hint)
		}
	}
	indent := len(d.lines[line-1]) - len(strings.TrimLeft(d.lines[line-1], " "))
	return d.Errorf(Pos{line, indent + 1}, "invalid YAML (%s); check the indentation, brackets and quotes from here on", message)
}
