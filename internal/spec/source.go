package spec

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"sort"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"gopkg.in/yaml.v3"
)

// decode returns the file as UTF-8 with plain spaces and line ends.
func decode(data []byte) string {
	var from encoding.Encoding = charmap.Windows1252
	has := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	switch {
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		from = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case has("\xff\xfe"), len(data) > 1 && data[1] == 0:
		from = utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	case has("\xfe\xff"), has("\x00"):
		from = utf16.UTF16(utf16.BigEndian, utf16.UseBOM)
	case utf8.Valid(data):
		from = encoding.Nop
	}
	data, _ = from.NewDecoder().Bytes(bytes.TrimPrefix(data, []byte("\ufeff"))) // these decoders replace, never fail
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "", "\u200b", "", "\x1a", "").Replace(string(data))
	return strings.Map(func(r rune) rune {
		if r != '\n' && r != '\t' && unicode.IsSpace(r) {
			return ' '
		}
		return r
	}, text)
}

// YAML takes the > of `is: > 1` for the start of a block, and the - of `S: - beta*S*I` for that of
// a list. While it parses, private characters stand in for them.
const greater, minus = "\ue03e", "\ue02d"

var restore = strings.NewReplacer(greater, ">", minus, "-")

var (
	boundAbove   = regexp.MustCompile(`(\bis: +|[\[,] *|(?m:^) *- +)>(=? +[-+−.\d]|=[-+−.\d]|[+.\d]|[-−][\d.])`)
	leadingMinus = regexp.MustCompile(`([^\s#]: +|[\[,] *)-( +\S)`)
	yamlError    = regexp.MustCompile(`^yaml: (?:line (\d+): )?(.*)`)
)

// parse returns the root of the YAML, or nil after reporting why there is none.
func (l *loader) parse(text string) *yaml.Node {
	for i, line := range l.lines {
		if at := strings.IndexFunc(line, func(r rune) bool { return r != '\t' && unicode.IsControl(r) }); at >= 0 {
			l.errorf(Pos{i + 1, utf8.RuneCountInString(line[:at]) + 1}, "this is a control character; save the spec as plain UTF-8 text")
			return nil
		}
	}
	text = leadingMinus.ReplaceAllString(boundAbove.ReplaceAllString(text, "${1}"+greater+"${2}"), "${1}"+minus+"${2}")
	decoder := yaml.NewDecoder(strings.NewReader(text))
	var document, second yaml.Node
	err := decoder.Decode(&document)
	if errors.Is(err, io.EOF) {
		l.errorf(Pos{1, 1}, "the spec is empty; `report init NAME` writes one to start from")
		return nil
	}
	if err == nil {
		if err = decoder.Decode(&second); err == nil && !isEmpty(second.Content[0]) {
			l.errorf(position(&second), "a second YAML document starts here; a file holds one paper")
			return nil
		}
	}
	if err != nil && !errors.Is(err, io.EOF) {
		l.syntaxError(err, text)
		return nil
	}
	budget := MaxNodes
	if !l.expand(&document, 0, &budget) {
		return nil
	}
	return document.Content[0]
}

// The usual causes of a YAML syntax error, each with the place that it marks in a line.
var syntaxHints = []struct {
	pattern *regexp.Regexp
	hint    string
}{
	{regexp.MustCompile(`^ *(\t)`), "indent with spaces, not tabs"},
	{regexp.MustCompile(`"[^"]*(\\)[a-zA-Z]`), "in double quotes a backslash starts an escape; drop it, or use single quotes"},
	{regexp.MustCompile(`[{\[].* (#)`), "inside { } or [ ], quote a value that holds #"},
	{regexp.MustCompile(`^ *(-) [^:{]*$`), "to continue an expression, indent this line further than its key"},
	{regexp.MustCompile(`: +([*&!%@>|` + "`" + `])\S* *\S`), "quote a value that starts with this character"},
	{regexp.MustCompile(`: +(\[)[^\]]*\] *[-+*/^]`), "quote a value that starts with [, or use round brackets"},
	{regexp.MustCompile(`\{.*\^(\{)`), "inside { }, quote a value that holds braces"},
	{regexp.MustCompile(`^[^{#"']*: +[^{\[#"']*(:)(?: |$)`), "quote a value that holds a colon"},
}

func (l *loader) syntaxError(err error, text string) {
	named, message := 1, err.Error()
	if m := yamlError.FindStringSubmatch(message); m != nil {
		named, _ = strconv.Atoi(m[1])
		message = m[2]
	}
	// The library may name only the start of the block, so find the first line that brings the error on.
	lines := strings.SplitAfter(text, "\n")
	first := min(max(named, 1), len(lines))
	line := first + sort.Search(len(lines)-first, func(more int) bool {
		again := yaml.Unmarshal([]byte(strings.Join(lines[:first+more], "")), new(yaml.Node))
		return again != nil && again.Error() == err.Error()
	})
	for _, h := range syntaxHints {
		if m := h.pattern.FindStringSubmatchIndex(l.lines[line-1]); m != nil {
			l.errorf(Pos{line, utf8.RuneCountInString(l.lines[line-1][:m[2]]) + 1}, "invalid YAML (%s); %s", message, h.hint)
			return
		}
	}
	indent := len(l.lines[line-1]) - len(strings.TrimLeft(l.lines[line-1], " "))
	l.errorf(Pos{line, indent + 1}, "invalid YAML (%s); check the indentation, brackets and quotes from here on", message)
}

// expand replaces aliases with their targets, within a budget that stops cycles and bombs.
func (l *loader) expand(n *yaml.Node, depth int, budget *int) bool {
	if depth > 100 {
		l.errorf(position(n), "the YAML is nested more than 100 deep, or an alias contains itself")
		return false
	}
	// Long texts are charged by length, since every copy of one is parsed again.
	if *budget -= 1 + len(n.Value)/16; *budget < 0 {
		l.errorf(position(n), "the spec has more than the limit of %d YAML nodes once its aliases are expanded", MaxNodes)
		return false
	}
	n.Value = restore.Replace(n.Value)
	for i, child := range n.Content {
		if child.Kind == yaml.AliasNode {
			n.Content[i] = child.Alias
		}
		if !l.expand(n.Content[i], depth+1, budget) {
			return false
		}
	}
	return true
}

func position(n *yaml.Node) Pos { return Pos{n.Line, n.Column} }

// inside finds a character of a scalar's value in the file, by counting those that are not
// spaces, since YAML folds and strips the rest.
func (l *loader) inside(n *yaml.Node, offset int) Pos {
	value, skip := []rune(n.Value), 0
	for _, r := range value[:min(offset, len(value))] {
		if !unicode.IsSpace(r) {
			skip++
		}
	}
	at := position(n)
	switch {
	case n.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0:
		at = Pos{n.Line + 1, 1}
	case n.Style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0:
		at.Column++
	}
	for ; at.Line <= len(l.lines); at = (Pos{at.Line + 1, 1}) {
		for line := []rune(l.lines[at.Line-1]); at.Column <= len(line); at.Column++ {
			if unicode.IsSpace(line[at.Column-1]) {
				continue
			}
			if skip--; skip < 0 {
				return at
			} else if skip == 0 && offset >= len(value) {
				return Pos{at.Line, at.Column + 1}
			}
		}
	}
	return position(n)
}
