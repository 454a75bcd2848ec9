package terminal

import (
	"strings"
	"testing"
)

func TestLayout(t *testing.T) {
	for got, want := range map[string]string{
		Pad("登革e\u0301", 6):                 "登革e\u0301 ",
		Shorten("αβγδε", 4):                 "αβγ…",
		Wrap("one two three four", "  ", 9): "  one two\n  three\n  four",
		Wrap("one\ntwo", "  ", 0):           "  one two",
		OneLine("a\x1b[2J\nb"):              "a\ufffd[2J b",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestOnlyTheFormatEndsALine(t *testing.T) {
	var b strings.Builder
	out := NewPrinter(&b)
	out.Printf(Plain, "Open %s\n", "a\nb\u2028c")
	out.Paragraph("  ", "::error::x, std::y, ##[error]")
	out.Flush()
	if want := "Open a b\ufffdc\n  : :error::x, std::y, ## [error]\n"; b.String() != want {
		t.Errorf("got %q, want %q", b.String(), want)
	}
}

func TestOnlyATerminalGetsEscapes(t *testing.T) {
	var b strings.Builder
	progress := NewProgress(&b)
	progress.Show(0, 1, "working")
	progress.Clear()
	out := NewPrinter(&b)
	out.Printf(Red, "plain")
	out.Flush()
	out.colour = true
	out.Printf(Red, "red\a")
	out.Flush()
	if want := "plain\x1b[31mred\ufffd\x1b[0m"; b.String() != want {
		t.Errorf("got %q, want %q", b.String(), want)
	}
}
