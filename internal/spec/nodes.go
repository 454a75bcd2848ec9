package spec

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"epirepro/internal/expr"
	"epirepro/internal/printed"
	"epirepro/internal/spec/document"
)

type pair struct{ key, value *yaml.Node }

// isEmpty reports an absent value. A bare null or ~ counts only where a mapping or list is wanted.
func isEmpty(n *yaml.Node) bool { return document.IsEmpty(n) }

func isNull(n *yaml.Node) bool { return isEmpty(n) || n.Tag == "!!null" }

func isPlain(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.Style == 0 }

var (
	endsInInteger  = regexp.MustCompile(`(^|[^\pL\d_.])\d+$|\d\.\d{3}$`)
	startsInDigits = regexp.MustCompile(`^\d`)
)

// touches reports that only a comma, with no space, lies between two scalars.
func touches(a, b *yaml.Node) bool {
	return a.Line == b.Line && a.Column+utf8.RuneCountInString(a.Value)+1 == b.Column
}

// cutNumber reports that YAML may have cut one number in two at its decimal comma.
func cutNumber(a, b *yaml.Node) bool {
	return isPlain(a) && isPlain(b) && touches(a, b) && endsInInteger.MatchString(a.Value) && startsInDigits.MatchString(b.Value)
}

// cutCall reports that YAML has cut a call such as min(a, b) at a comma.
func cutCall(a, b *yaml.Node) bool {
	return isPlain(a) && isPlain(b) && strings.Count(a.Value, "(") > strings.Count(a.Value, ")")
}

func join(a, b *yaml.Node) *yaml.Node {
	joined, comma := *a, ", "
	if touches(a, b) {
		comma = ","
	}
	joined.Value += comma + b.Value
	return &joined
}

// pairs returns a mapping's entries, with values that YAML cut at a comma joined again.
func (l *loader) pairs(n *yaml.Node, what string) []pair {
	if isNull(n) {
		return nil
	}
	if n.Kind != yaml.MappingNode {
		l.errorf(position(n), "%s must be a mapping of `name: value` entries, with a space after each colon", what)
		return nil
	}
	var own, merged []pair
	seen := make(map[string]*yaml.Node, len(n.Content)/2)
	for i := 0; i+1 < len(n.Content); i += 2 {
		key, value := n.Content[i], n.Content[i+1]
		if last := len(own) - 1; last >= 0 && n.Style == yaml.FlowStyle && isEmpty(value) {
			if before := own[last].value; cutNumber(before, key) || cutCall(before, key) {
				own[last].value = join(before, key)
				continue
			}
		}
		name := expr.Normalize(key.Value)
		switch first := seen[name]; {
		case key.Kind != yaml.ScalarNode:
			l.errorf(position(key), "a key in %s must be a name", what)
		case key.Tag == "!!merge" && value.Kind == yaml.SequenceNode:
			for _, m := range value.Content {
				merged = append(merged, l.pairs(m, what)...)
			}
		case key.Tag == "!!merge":
			merged = append(merged, l.pairs(value, what)...)
		case first != nil:
			l.errorf(position(key), "duplicate key %s; it is first given on line %d", key.Value, first.Line)
		default:
			seen[name], own = key, append(own, pair{key, value})
		}
	}
	for _, p := range merged {
		if name := expr.Normalize(p.key.Value); seen[name] == nil {
			seen[name], own = p.key, append(own, p)
		}
	}
	return own
}

// fields reads a mapping with the keys of one kind. A key with no value is left out.
func (l *loader) fields(n *yaml.Node, kind string) map[string]*yaml.Node {
	fields := map[string]*yaml.Node{}
	for _, p := range l.pairs(n, "the "+kind) {
		key := p.key.Value
		if slices.Contains(Keys[kind], key) {
			if !isEmpty(p.value) {
				fields[key] = p.value
			}
			continue
		}
		hint := Suggest(key, Keys[kind])
		if n.Style == yaml.FlowStyle && isEmpty(p.value) {
			hint = "; inside { }, quote a value that holds a comma, and put a space after each colon"
		} else if hint == "" {
			hint = "; its keys are " + strings.Join(Keys[kind], ", ")
		}
		l.errorf(position(p.key), "unknown key %s in the %s%s", key, kind, hint)
	}
	return fields
}

// items returns a list's entries. A lone value is a list of one.
func (l *loader) items(n *yaml.Node) []*yaml.Node {
	if isNull(n) {
		return nil
	}
	if n.Kind != yaml.SequenceNode {
		return []*yaml.Node{n}
	}
	var items []*yaml.Node
	for _, item := range n.Content {
		if last := len(items) - 1; last >= 0 && n.Style == yaml.FlowStyle && cutCall(items[last], item) {
			items[last] = join(items[last], item)
		} else {
			items = append(items, item)
		}
	}
	return items
}

// numbers is items for a list of numbers, where [0,1, 0,2] must never be read as four of them.
// If want is not 0, the list is expected to be that long.
func (l *loader) numbers(n *yaml.Node, want int) []*yaml.Node {
	items := l.items(n)
	var joined []*yaml.Node
	var cut *yaml.Node
	spaced, fraction := false, false
	for i, item := range items {
		if i > 0 && cutNumber(items[i-1], item) {
			joined[len(joined)-1], cut = join(joined[len(joined)-1], item), cmp.Or(cut, items[i-1])
			fraction = fraction || len(item.Value) > 1 && item.Value[0] == '0' && item.Value[1] != '.'
			continue
		}
		spaced = spaced || i > 0 && !touches(items[i-1], item)
		joined = append(joined, item)
	}
	// Tight commas are decimal marks if other commas have a space, or if 05 follows one.
	looksDecimal := spaced || fraction
	declaredDecimal := spaced && l.style == printed.DecimalComma
	fitsAsCut := len(items) == want && !fraction && !declaredDecimal
	switch {
	case cut == nil, fitsAsCut:
		return items
	case declaredDecimal, len(joined) == want && looksDecimal:
		return joined
	case looksDecimal || l.style == printed.DecimalComma:
		l.errorf(position(cut), `inside [ ], a comma between digits is ambiguous; quote each number that has a decimal comma ("0,1"), and put a space after each separator`)
		return joined
	}
	return items
}

// escapes puts back the TeX that YAML's double quotes turn into control characters: "\beta".
var escapes = strings.NewReplacer("\a", `\a`, "\b", `\b`, "\x1b", `\e`, "\f", `\f`, "\v", `\v`, "\r", `\r`)

// note returns text that may span lines.
func (l *loader) note(n *yaml.Node) string {
	if n == nil {
		return ""
	}
	if n.Kind != yaml.ScalarNode {
		l.errorf(position(n), "want a single value here; quote text that starts with [ or { or holds a colon")
		return ""
	}
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if r != '\n' && unicode.IsControl(r) || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, escapes.Replace(n.Value)))
}

// text returns one line of text.
func (l *loader) text(n *yaml.Node) string { return strings.Join(strings.Fields(l.note(n)), " ") }

func (l *loader) flag(n *yaml.Node) bool {
	switch word := strings.ToLower(l.text(n)); word {
	case "true", "yes", "on":
		return true
	case "false", "no", "off", "":
	default:
		l.errorf(position(n), "got %s, want true or false", word)
	}
	return false
}

// oneOf returns a word from a fixed list, or "".
func (l *loader) oneOf(n *yaml.Node, what string, choices ...string) string {
	word := l.text(n)
	if n == nil || slices.Contains(choices, strings.ToLower(word)) {
		return strings.ToLower(word)
	}
	l.errorf(position(n), "unknown %s %s (want %s)%s", what, word, strings.Join(choices, ", "), Suggest(word, choices))
	return ""
}

// name reads the name of a state, parameter or definition.
func (l *loader) name(n *yaml.Node) string {
	if n.Tag == entryTag {
		return n.Value
	}
	name, ok := l.entryName(n)
	if ok {
		return name
	}
	name, ok = l.spelling(n)
	if !ok && n.Kind == yaml.ScalarNode {
		hint := "a name is a letter followed by letters, digits and _"
		if rate, isRate := derivativeIn(n.Value); isRate {
			name, hint = rate.State, "write just "+rate.State
		} else if startsInDigits.MatchString(name) {
			hint = "inside { }, quote a number that holds a comma"
		}
		l.errorf(position(n), "%q is not a name; %s", l.text(n), hint)
	}
	return name
}

func isEntryOrName(text string) bool { return expr.IsName(subscripts.ReplaceAllString(text, "")) }

// atMost reports whether a count is within its limit, and complains if not.
func (l *loader) atMost(n *yaml.Node, count, limit int, what string) bool {
	if count > limit {
		l.errorf(position(n), "%d %s is more than the limit of %d", count, what, limit)
	}
	return count <= limit
}
