package manuscript

import (
	"fmt"
	"io/fs"
	"regexp"
	"strconv"
	"strings"
)

// A macro is a command that the author defined.
type macro struct {
	parameters int
	optional   bool   // the first parameter is in square brackets
	fallback   string // its value when it is left out
	body       string
}

// An expander removes comments, includes files and replaces macros.
type expander struct {
	*builder
	folder     fs.FS
	macros     map[string]macro
	out        strings.Builder
	inputs     int
	expansions int
	work       int // bytes read, which bounds the time even where little is written
}

var (
	comment = regexp.MustCompile(`\\[\\%]|%.*\n?[ \t]*`)

	// unread are the environments that hold code or drawings.
	unread = words("verbatim Verbatim lstlisting minted comment tikzpicture picture thebibliography algorithmic filecontents")

	// structural commands keep their meaning even if the author restyles them.
	structural = words("section subsection subsubsection paragraph caption title author maketitle appendix begin end item label cite ref frac dot hat bar")
)

func words(list string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(list) {
		set[word] = true
	}
	return set
}

func withoutComments(text string) string {
	return comment.ReplaceAllStringFunc(text, func(found string) string {
		if found[0] == '\\' {
			return found
		}
		return " "
	})
}

func (x *expander) expand(text string, depth int) error {
	x.work += len(text)
	if x.work > 2*maxText {
		return errTooLong
	}
	c := &cursor{text: text}
	for {
		x.out.WriteString(c.upTo(`\`))
		if c.done() {
			return nil
		}
		if err := x.command(c, depth); err != nil {
			return err
		}
	}
}

func (x *expander) command(c *cursor, depth int) error {
	start := c.at
	name := c.command()
	if _, ok := x.macros[name]; ok {
		return x.use(c, name, depth)
	}
	switch name {
	case "newcommand", "renewcommand", "providecommand", "DeclareRobustCommand":
		x.newCommand(c)
	case "DeclareMathOperator":
		c.accept("*")
		x.define(c.argument(), macro{body: `\mathrm{` + c.argument() + "}"})
	case "def", "gdef", "edef":
		x.def(c)
	case "let":
		x.let(c)
	case "newenvironment", "renewenvironment":
		x.newEnvironment(c)
	case "iffalse":
		skipFalse(c)
	case "input", "include", "subfile":
		return x.input(c, depth)
	case "usepackage":
		return x.ownPackages(c, depth)
	case "begin", "end":
		return x.environment(c, name, depth)
	default:
		x.out.WriteString(c.text[start:c.at])
	}
	return nil
}

func (x *expander) use(c *cursor, name string, depth int) error {
	x.expansions++
	if depth >= maxDepth || x.expansions > maxExpansions {
		return fmt.Errorf(`expanding \%s passes the limit of %d macros, or of %d inside one another; it may be defined by itself`, name, maxExpansions, maxDepth)
	}
	body, err := x.macros[name].apply(c)
	if err != nil {
		return err
	}
	return x.expand(body, depth+1)
}

// environment reads a \begin or an \end. Those of the author's own environments are macros.
func (x *expander) environment(c *cursor, command string, depth int) error {
	name := c.argument()
	whole := command + "{" + name + "}"
	if _, ok := x.macros[whole]; ok {
		return x.use(c, whole, depth)
	}
	if command == "begin" && unread[name] {
		c.through(`\end{` + name + "}")
	} else {
		x.out.WriteString(`\` + whole)
	}
	return nil
}

// apply reads a macro's arguments, and returns its body with them in place.
func (m macro) apply(c *cursor) (string, error) {
	var pairs []string
	size := 0
	for i := 1; i <= m.parameters; i++ {
		value := m.fallback
		if i > 1 || !m.optional {
			value = c.argument()
		} else if option, found := c.option(); found {
			value = option
		}
		mark := "#" + strconv.Itoa(i)
		size += strings.Count(m.body, mark) * len(value)
		pairs = append(pairs, mark, apartFromLetters(value))
	}
	if size > maxText {
		return "", errTooLong
	}
	body := strings.NewReplacer(pairs...).Replace(m.body)
	// A macro that is a script stays one, as in N_\tot.
	if start := strings.LastIndexByte(c.text[:c.at], '\\'); m.parameters == 0 && start > 0 && strings.ContainsRune("_^", rune(c.text[start-1])) {
		return "{" + body + "}", nil
	}
	return apartFromLetters(body), nil
}

// apartFromLetters keeps a closing command from running into the letters that follow it.
func apartFromLetters(tex string) string {
	stem := strings.TrimRightFunc(tex, func(r rune) bool { return r < 0x80 && isTeXLetter(byte(r)) })
	if stem != tex && strings.HasSuffix(stem, `\`) {
		return tex + " "
	}
	return tex
}

// define records a macro, unless it uses TeX's inner commands: those set the page, and often call themselves.
func (x *expander) define(command string, m macro) {
	name := strings.TrimPrefix(strings.TrimSpace(command), `\`)
	isInner := strings.Contains(name+m.body, "@") || strings.Contains(m.body, `\if`) || strings.Contains(m.body, `\expandafter`)
	if !structural[name] && !isInner {
		x.macros[name] = m
	}
}

func (x *expander) newCommand(c *cursor) {
	c.accept("*")
	name := c.argument()
	x.define(name, readMacro(c))
}

func (x *expander) newEnvironment(c *cursor) {
	c.accept("*")
	name := c.argument()
	begin, end := readMacro(c), c.argument()
	if !oneNumber[name] && !numberPerRow[name] && !floats[name] {
		x.define("begin{"+name+"}", begin)
		x.define("end{"+name+"}", macro{body: end})
	}
}

// readMacro reads the count of parameters, the first one's default, and the body.
func readMacro(c *cursor) (m macro) {
	if count, found := c.option(); found {
		n, _ := strconv.Atoi(strings.TrimSpace(count))
		m.parameters = min(n, 9)
	}
	m.fallback, m.optional = c.option()
	m.body = c.argument()
	return m
}

var plainParameters = regexp.MustCompile(`^(?:#\d){0,9}$`)

func (x *expander) def(c *cursor) {
	name := c.argument()
	parameters := strings.TrimSpace(c.upTo("{"))
	body := c.argument()
	if plainParameters.MatchString(parameters) {
		x.define(name, macro{parameters: len(parameters) / 2, body: body})
	}
}

// let gives a second name to what a command means now.
func (x *expander) let(c *cursor) {
	name := c.argument()
	c.skipSpace()
	c.accept("=")
	meaning := c.argument()
	if m, ok := x.macros[strings.TrimPrefix(meaning, `\`)]; ok {
		x.define(name, m)
	} else if greekCommand.MatchString(meaning) && !strings.HasPrefix(name, `\old`) && name != meaning {
		x.define(name, macro{body: "{" + meaning + "}"})
	}
}

var greekCommand = regexp.MustCompile(`^\\(?:var)?(?i:alpha|beta|gamma|delta|epsilon|theta|kappa|lambda|mu|rho|sigma|phi|omega)$`)

// skipFalse passes over the text that \iffalse hides.
func skipFalse(c *cursor) {
	for open := 1; open > 0; {
		c.upTo(`\`)
		switch name := c.command(); {
		case name == "":
			return
		case name == "fi" || name == "else" && open == 1:
			open--
		case strings.HasPrefix(name, "if") && name != "iff" && name != "ifthenelse":
			open++
		}
	}
}
