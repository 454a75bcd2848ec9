package sbml

import (
	"errors"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
)

func TestEncodings(t *testing.T) {
	named := strings.Replace(document(parameters("k=1")), "<model>", `<model name="Diarrhée">`, 1)
	for name, e := range map[string]encoding.Encoding{
		"utf-8":      utf16.UTF8BOM,
		"UTF-16":     utf16.UTF16(utf16.LittleEndian, utf16.UseBOM),
		"UTF-16BE":   utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM),
		"ISO-8859-1": charmap.ISO8859_1,
	} {
		text, err := e.NewEncoder().String(`<?xml version="1.0" encoding="` + name + `"?>` + "\r\n" + named)
		if err != nil {
			t.Fatal(err)
		}
		if m, _ := mustImport(t, text); m.Spec.Title != "Diarrhée" {
			t.Errorf("in %s, the title is %q", name, m.Spec.Title)
		}
	}
}

func TestBadXML(t *testing.T) {
	checkRefusals(t, []refusalCase{
		{"", "1: malformed XML: the file holds no XML"},
		{"spec: 1", "1: malformed XML: there is text outside"},
		{"PK\x03\x04", "1: malformed XML: this is a compressed archive"},
		{"<sbml>\n<model>\n</sbml>", "3: malformed XML"},
		{"<sbml>\n<model>", "2: malformed XML: unexpected EOF"},
		{"<sbml/>\n<sbml/>", "2: malformed XML: a second root"},
		{`<sbml level="2" level="3"/>`, "1: malformed XML: .* level twice"},
		{`<!DOCTYPE sbml [<!ENTITY a "aa">]><sbml>&a;</sbml>`, "1: malformed XML: a DOCTYPE"},
		{`<?xml version="1.0" encoding="Shift_JIS"?><sbml/>`, "1: malformed XML: the encoding Shift_JIS"},
		{strings.Repeat("<a>", maxDepth+1), "1: too large: elements are nested"},
		{"<a>" + strings.Repeat("<b/>", maxElements), "1: too large: .* elements"},
		{strings.Repeat(" ", maxBytes+1), "1: too large: .* 32 MiB"},
	})
}

func TestTextStaysText(t *testing.T) {
	m, _ := mustImport(t, strings.Replace(document(
		`<notes><body><p>1. <b>a</b> *b* &lt;script&gt;</p><p># c</p></body></notes>`,
		listOf("Parameters", `<parameter id="k" value="1" name="a, b: [c] #d"/>`, `<parameter id="x" name="y&#10;z: 1"/>`),
		listOf("Rules", assign("x", "{k}")),
	), "<model>", `<model name="[a]: &quot;b&quot;&#10;r0: 1">`, 1))
	if want := `[a]: "b" r0: 1`; m.Spec.Title != want {
		t.Errorf("got the title %q, want %q", m.Spec.Title, want)
	}
	if want := `1\. a \*b\* \<script\>` + "\n\n" + `\# c`; m.Spec.Note != want {
		t.Errorf("got the note %q, want %q", m.Spec.Note, want)
	}
	if got := m.Scenario.Parameters[0].About; got != "a, b: [c] #d" {
		t.Errorf("got the description %q", got)
	}
}

// Whatever is done to a document's tags and attributes, the result is a spec or an Error.
func TestDamagedDocuments(t *testing.T) {
	whole := document(cell(""), parameters("a=1 t=5 x=0 y z"), listOf("FunctionDefinitions", function("f", "{(lambda (bvar u) (times u 2))}")),
		listOf("InitialAssignments", start("z", "{y}")), listOf("Reactions", inflow("J", `id="n" `+once, "{(@f (piecewise (piece a (lt $time t)) (otherwise S)))}")),
		listOf("Rules", rate("x", "{($rateOf S)}"), assign("y", "{(plus x J)}")),
		listOf("Events", when("{(gt (times 2 $time) t)}", first, set("cell", "{z}"), set("a", "{n}"))))
	mustImport(t, whole)
	ids := strings.Fields("a t x y z S J n f cell")
	parts := regexp.MustCompile(`<ci>[^<]*</ci>|<cn>[^<]*</cn>|<\w+/>| \w+="[^"]*"`).FindAllStringIndex(whole, -1)
	random, imported := rand.New(rand.NewPCG(1, 2)), 0
	for range 2000 {
		text, end := whole, len(parts)
		for range 1 + random.IntN(3) { // from the back, so that the places stay valid
			if end == 0 {
				break
			}
			end = random.IntN(end)
			from, to, id := parts[end][0], parts[end][1], ids[random.IntN(len(ids))]
			replacement := "<ci>" + id + "</ci>"
			if name, _, isAttribute := strings.Cut(text[from:to], "="); isAttribute {
				replacement = name + `="` + id + `"`
			}
			text = text[:from] + strings.Repeat(replacement, min(1, random.IntN(3))) + text[to:]
		}
		_, err := Import("m.xml", strings.NewReader(text))
		if fault := (*Error)(nil); err == nil {
			imported++
		} else if !errors.As(err, &fault) || fault.Cause == "does not fit a spec" {
			t.Fatalf("%v\n%s", err, text)
		}
	}
	if imported < 100 {
		t.Errorf("only %d documents imported, so the later steps were hardly tried", imported)
	}
}
