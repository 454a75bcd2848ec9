package check

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"epirepro/internal/terminal"
)

// The runner ends a message at a line end, and a property at a comma or a colon too.
var (
	escapeMessage  = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	escapeProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
)

// writeGitHub writes workflow commands, which GitHub Actions shows on the specs' own lines.
func writeGitHub(w io.Writer, o *Outcome) error {
	out := terminal.NewPrinter(w)
	for _, p := range o.Papers {
		annotate := func(level string, line, column int, title, message string) {
			place := "file=" + escapeProperty.Replace(filepath.ToSlash(filepath.Clean(p.File)))
			if line > 0 {
				place += fmt.Sprintf(",line=%d,col=%d", line, column)
			}
			out.Printf(terminal.Plain, "::%s %s,title=%s::%s\n", level, place, escapeProperty.Replace(title), escapeMessage.Replace(message))
		}
		for _, f := range p.Errors {
			annotate("error", f.Line, f.Column, "Bad spec", f.Message)
		}
		for _, c := range p.Claims {
			if c.Unexpected() {
				annotate("error", c.Line, c.Column, c.headline(), c.account())
			} else if c.Status == Accepted {
				annotate("notice", c.Line, c.Column, c.headline()+", accepted", c.account())
			}
		}
		for _, f := range p.Findings {
			annotate("warning", 0, 0, f.Code, f.Message)
		}
	}
	out.Printf(terminal.Plain, "%s\n", o.conclusion())
	return out.Flush()
}
