package diff

import (
	"fmt"
	"strconv"
	"strings"

	"epirepro/internal/terminal"
)

const (
	longestText = 80 // characters shown of a text
	leadingText = 20 // of which these come before its first difference
)

// show words a value, to be read beside the other.
func show(v, other any) string {
	switch v := v.(type) {
	case nil:
		return "none"
	case float64:
		return strconv.FormatFloat(v, 'g', 12, 64)
	case list:
		return "a list of " + strconv.Itoa(len(v))
	case object:
		return "a table of " + strconv.Itoa(len(v))
	case string:
		otherText, _ := other.(string)
		return showText([]rune(v), []rune(otherText))
	}
	return fmt.Sprint(v)
}

// showText shows a long text from just before where it differs from the other.
func showText(text, other []rune) string {
	common := 0
	for common < min(len(text), len(other)) && text[common] == other[common] {
		common++
	}
	shown := string(text)
	if max(len(text), len(other)) > longestText && common > leadingText {
		shown = "…" + string(text[common-leadingText:])
	}
	shown = terminal.Shorten(shown, longestText)
	if shown == "" || strings.ContainsAny(shown, " \n") {
		return strconv.Quote(shown)
	}
	return shown
}
