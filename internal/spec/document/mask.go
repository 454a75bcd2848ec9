package document

import (
	"regexp"
	"strings"
)

// Mathematics uses characters that mean something else to YAML. While YAML is parsed, a private
// character stands in for each, one for one, so that positions hold.
const (
	maskable  = `>-\,[]{}`
	firstMask = '\ue000'
)

func mask(r rune) rune { return firstMask + r }

func unmask(text string) string {
	return strings.Map(func(r rune) rune {
		if r > firstMask && strings.ContainsRune(maskable, r-firstMask) {
			return r - firstMask
		}
		return r
	}, text)
}

var (
	boundAbove   = regexp.MustCompile(`(\bis: +|[\[,] *|(?m:^) *- +)>(=? +[-+−.\d]|=[-+−.\d]|[+.\d]|[-−][\d.])`)
	leadingMinus = regexp.MustCompile(`([^\s#]: +|[\[,] *)-( +\S)`)
)

// maskSigns hides the > of `is: > 1`, which would start a block, and the - of `S: - beta*S*I`,
// which would start a list.
func maskSigns(text string) string {
	text = boundAbove.ReplaceAllString(text, "${1}"+string(mask('>'))+"${2}")
	return leadingMinus.ReplaceAllString(text, "${1}"+string(mask('-'))+"${2}")
}

var (
	backslash = regexp.MustCompile(`\\(?:[a-zA-Z][a-zA-Z0-9]*[ ({\\]?|_[a-zA-Z0-9]?|.)`)
	// The escapes of YAML's double quotes that people mean, and the TeX that begins like them.
	escape     = regexp.MustCompile(`^\\(?:[ntr0"/\\ \t]|[abefvLNP](?:[^a-zA-Z]|$)|_$|x[[:xdigit:]]{2}|u[[:xdigit:]]{4}|U[[:xdigit:]]{8})`)
	likeEscape = regexp.MustCompile(`^\\(?:(?:nu|neq|nabla|nonumber|notag|nolimits|nicefrac|newline|tau|theta|times|tilde|tfrac|tanh|triangleq|thinspace` +
		`|text(?:rm|it|bf|sf|up|style|normal)?|rho|right|rightarrow|rm|rbrack|rbrace|rvert)(?:[^a-z]|$)|(?:ne|to|tan|tag)[ ({\\])`)
)

// maskTeX hides the backslash of a TeX command, since in double quotes "\nu" would be a line break
// and a u. It hides the comma of the thin space \, too, which would end a value inside { }.
func maskTeX(text string) string {
	var b strings.Builder
	for {
		at := backslash.FindStringIndex(text)
		if at == nil {
			return b.String() + text
		}
		command := text[at[0]:at[1]]
		b.WriteString(text[:at[0]])
		text = text[at[0]+1:]
		switch {
		case command == `\\`:
			b.WriteString(command)
			text = text[1:]
		case command == `\,`:
			b.WriteString(string([]rune{mask('\\'), mask(',')}))
			text = text[1:]
		case escape.MatchString(command) && !likeEscape.MatchString(command):
			b.WriteByte('\\')
		default:
			b.WriteRune(mask('\\'))
		}
	}
}

// maskBrackets hides the brackets and braces that are part of a formula, with the commas inside them:
// those of {S: \frac{a}{b}}, [S[1], S[2]] and `I: [beta S - mu] I`.
func maskBrackets(text string) string {
	lines := strings.Split(text, "\n")
	for i, text := range lines {
		line := []rune(text)
		closers := matchBrackets(line)
		for open := 0; open < len(line); open++ {
			end, closed := closers[open]
			if !closed || startsValue(line[:open]) && endsValue(line[end+1:]) {
				continue
			}
			for ; open < end; open++ {
				if strings.ContainsRune(",[]{}", line[open]) {
					line[open] = mask(line[open])
				}
			}
			line[end] = mask(line[end])
		}
		lines[i] = string(line)
	}
	return strings.Join(lines, "\n")
}

// matchBrackets finds the closer of each opener that has one on its line, with no quotation mark between.
func matchBrackets(line []rune) map[int]int {
	closers := map[int]int{}
	var open []int
	for i, r := range line {
		switch {
		case r == '"':
			open = nil
		case r == '[' || r == '{':
			open = append(open, i)
		case (r == ']' || r == '}') && len(open) > 0:
			closers[open[len(open)-1]] = i
			open = open[:len(open)-1]
		}
	}
	return closers
}

var beforeValue = regexp.MustCompile(`(?:^|[:,\[{]|^(?: *- )* *-|[ \[{,][&!]\S+ ) *$`)

func startsValue(before []rune) bool {
	const reach = 200 // more than any indentation or anchor
	return beforeValue.MatchString(string(before[max(0, len(before)-reach):]))
}

func endsValue(after []rune) bool {
	for _, r := range after {
		if r != ' ' {
			return strings.ContainsRune(",]}#", r)
		}
	}
	return true
}
