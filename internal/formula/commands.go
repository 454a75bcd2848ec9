package formula

import (
	"regexp"
	"strings"
)

func (s *scanner) command() {
	match := s.take(commandName)
	if match == nil {
		s.mark()
		return
	}
	name := match[1] + match[2]
	if synonyms[name] != "" {
		name = synonyms[name]
	}
	switch {
	case greekCommand(name) != "":
		s.emit(letterToken, greekCommand(name))
	case letterCommands[name] != "":
		s.emit(letterToken, letterCommands[name])
	case markCommands[name] != "":
		if name == `\` {
			s.take(rowSpacing)
		}
		s.emit(markToken, markCommands[name])
	case name == "begin" || name == "end":
		s.environment(name)
	case textCommands[name] || fontCommands[name]:
		s.font(textCommands[name])
	case name == "overset":
		s.overset()
	case name == "intertext":
		s.take(argument)
		s.emit(markToken, rowEnd)
	case s.skipSilent(name):
		s.spaced = true
	default:
		s.emit(commandToken, name)
	}
}

// greekCommand returns the letter that a command such as \beta, \upbeta or \varLambda stands for, or "".
func greekCommand(name string) string {
	for _, prefix := range []string{"", "up", "var", "Up"} {
		letter, found := strings.CutPrefix(name, prefix)
		if found && prefix == "Up" && letter != "" {
			letter = strings.ToUpper(letter[:1]) + letter[1:]
		}
		if found && isGreekWord[letter] {
			return letter
		}
	}
	return ""
}

// skipSilent passes over what belongs to a command that changes only the look, if name is one.
func (s *scanner) skipSilent(name string) bool {
	switch {
	case name == "underbrace" || name == "overbrace":
		s.blankRemark()
	case sizeCommands[name]:
		s.take(noDelimiter)
	case silentWithArgument[name]:
		s.take(argument)
	case name == "kern" || name == "mkern" || name == "hskip" || name == "mskip":
		s.take(length)
	default:
		return silentCommands[name] || strings.TrimSpace(name) == ""
	}
	return true
}

// environment reads \begin{..} or \end{..}. One that only aligns is the end of a row.
func (s *scanner) environment(command string) {
	name := ""
	if match := s.take(plainText); match != nil {
		name = strings.TrimSuffix(match[1], "*")
	}
	hasLayout := name == "array" || name == "alignat" || name == "alignedat" || name == "IEEEeqnarray" || name == "numcases" || name == "subnumcases"
	if command == "begin" && hasLayout {
		s.take(columnLayout)
	}
	s.emit(markToken, rowEnd)
}

// font reads what follows a change of font. Anything but a word or prose is left to be read as mathematics.
func (s *scanner) font(isText bool) {
	start := s.at
	if match := s.take(oneWord); match != nil {
		if connectives[match[1]] {
			s.emit(proseToken, match[1])
		} else {
			s.emit(wordToken, match[1])
		}
		return
	}
	if match := s.take(plainText); isText && match != nil && twoLetters.MatchString(match[1]) {
		s.emit(proseToken, strings.TrimSpace(match[1]))
		return
	}
	s.at = start
}

var remark = regexp.MustCompile(`^\s*[_^]\s*(?:\\[a-z]+\s*)?\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}`)

// blankRemark erases the words under the brace that is about to be read, which are no subscript.
func (s *scanner) blankRemark() {
	const reach = 1000
	ahead := s.source[s.at:min(s.at+reach, len(s.source))]
	depth := 0
	for i, r := range ahead {
		if r == '{' {
			depth++
		} else if r == '}' {
			depth--
		}
		if r == '}' && depth == 0 {
			for j := range len([]rune(remark.FindString(string(ahead[i+1:])))) {
				ahead[i+1+j] = ' '
			}
			return
		}
	}
}

var accentsOver = map[string]string{
	".": "dot", `\cdot`: "dot", `\bullet`: "dot", "˙": "dot", `\sim`: "tilde", "~": "tilde", `\wedge`: "hat", "^": "hat", "-": "bar",
}

// overset reads a mark that is set over a letter as an accent. Anything else there, as over an equals sign, is a remark.
func (s *scanner) overset() {
	if match := s.take(argument); match != nil && accentsOver[strings.Trim(match[0], "{} ")] != "" {
		s.emit(commandToken, accentsOver[strings.Trim(match[0], "{} ")])
	}
}
