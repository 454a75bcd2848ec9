package render

import (
	"bytes"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/renderer/html"
	"pgregory.net/rapid"

	"epirepro/internal/result"
)

// likeGitHub converts Markdown with GitHub's extensions, and lets any HTML through.
func likeGitHub(source string) string {
	var b bytes.Buffer
	goldmark.New(goldmark.WithExtensions(extension.GFM, extension.Footnote), goldmark.WithRendererOptions(html.WithUnsafe())).Convert([]byte(source), &b)
	return b.String()
}

// structure lists the tags of a page, without its mathematics or the labels that a wide table gets.
func structure(body string) (names []string) {
	for _, m := range tag.FindAllStringSubmatch(regexp.MustCompile(`(?s)<math.*?</math>|<span hidden>.*?</span>`).ReplaceAllString(body, ""), -1) {
		names = append(names, m[1])
	}
	return names
}

// filled is the sample with text in each field where a spec can put any.
func filled(text string) *result.Report {
	free := regexp.MustCompile(`\.(Title|Authors|Year|Journal|Where|Says|Repair|Message|About|Unit|TimeUnit|Caption|Assumed|Warnings|Assumptions|\w*Cause|Labels\.Value|PrintedText|ComputedText|Entries\.(Name|Printed)|Excluded|Figure|Figures\.ID)$`)
	keys := regexp.MustCompile(`^\.(ID|Paper\.Title|Claims\.(ID|Scenario)|Causes\.Claims|Conclusions\.(RestsOn|DecidedBy)|Scenarios\.Name|Findings\.Scenarios|Uncertainty\.Scenario)$`)
	rep := concluded()
	walk(reflect.ValueOf(rep), "", func(field string, v reflect.Value) {
		switch {
		case v.CanFloat() || v.String() == "":
		case keys.MatchString(field):
			v.SetString(text + v.String())
		case free.MatchString(field):
			v.SetString(text)
		}
	})
	rep.Paper.DOI, rep.Paper.URL = "", ""
	return rep
}

var hostile = []string{
	"<script>alert(1)</script>", "<img src=x onerror=alert(1)>", "a | b", `a \| b \`, "*a* _b_ **c** ~~d~~", "`a` ```", "[a](javascript:alert(1)) ![b](c) [^1]",
	"$a_b$ $$c$$", "# a #", "&amp; &#60;", "- a", "+ a", "1. a", "2) a", "> a", "---", "===", "<!-- a", "</details>", "a!", "[ ] a", ":--", "a*b*c",
	"http://example.org www.example.org a@example.org", "one\n\n# two\r\n    three", "日本語 é", "{{.Title}}",
}

func TestUsersTextStaysText(t *testing.T) {
	plainMarkdown, plainBody := pages(t, filled("plain"))
	for _, text := range hostile {
		markdown, body := pages(t, filled(text))
		for format, pair := range map[string][2]string{"HTML": {body, plainBody}, "Markdown": {likeGitHub(markdown), likeGitHub(plainMarkdown)}} {
			if !slices.Equal(structure(pair[0]), structure(pair[1])) {
				t.Errorf("%q changes the structure of the %s", text, format)
			}
			got, want := strings.Count(visible(pair[0]), oneLine(text)), strings.Count(visible(pair[1]), "plain")-strings.Count(visible(pair[1]), "explain")
			if got < want {
				t.Errorf("%q shows %d times in the %s, want %d", text, got, format, want)
			}
		}
	}
}

func soup(pieces ...string) *rapid.Generator[string] {
	return rapid.Map(rapid.SliceOfN(rapid.SampledFrom(pieces), 1, 30), func(parts []string) string { return strings.Join(parts, "") })
}

func TestEscapeKeepsAnyText(t *testing.T) {
	texts := soup(append(strings.Split("\\`*_[]()<>|$#~@-+=!:.&;/ a1\n\t", ""), "www", "http://a.b", "amp", "é")...)
	rapid.Check(t, func(t *rapid.T) {
		text := texts.Draw(t, "text")
		if oneLine(text) == "" {
			return
		}
		body := likeGitHub(string(escape(text)))
		if visible(body) != oneLine(text) || !slices.Equal(structure(body), []string{"p", "p"}) {
			t.Fatalf("%q became %q", text, body)
		}
	})
}

func TestOnlyAWebAddressIsALink(t *testing.T) {
	for address, want := range map[string]string{
		"javascript:alert(1)": "", "data:text/html,a": "", "//example.org": "", "file:///a": "",
		"HTTP://example.org/a": "HTTP://example.org/a", `https://example.org/a b)"<c>`: "https://example.org/a%20b%29%22%3Cc%3E",
	} {
		_, body := pages(t, &result.Report{ID: "a", Paper: result.Paper{URL: address}})
		_, citation, _ := strings.Cut(body, "</h1>")
		citation, _, _ = strings.Cut(citation, "</p>")
		if visible(citation) != address || strings.Contains(citation, "<a ") != (want != "") || !strings.Contains(citation, want) {
			t.Errorf("%s became %s", address, citation)
		}
	}
}

func TestNote(t *testing.T) {
	for source, want := range map[string]string{
		"*a* **b** `c` [d](https://e.f/g)":   `<em>a</em> <strong>b</strong> <code>c</code> <a href="https://e.f/g">d</a>`,
		"see https://e.f/a_b_c.":             `<a href="https://e.f/a_b_c">https://e.f/a_b_c</a>.`,
		"<b onclick=x>a</b> `<i>`":           "&lt;b onclick=x&gt;a&lt;/b&gt; <code>&lt;i&gt;</code>",
		"<script>\na\n</script>":             "&lt;script&gt; a &lt;/script&gt;",
		"a [b](JavaScript:c) <vbscript:d> e": "a b vbscript:d e",
		"a [b](java&#115;cript:c) d":         "a b d",
		"![a](https://e.f/g.png)":            `<a href="https://e.f/g.png">image: a</a>`,
		"# a\nb\n===":                        "<p><strong>a</strong></p>\n<p><strong>b</strong></p>",
		"```math\nx < 1":                     "<pre><code>x &lt; 1\n</code></pre>\n</blockquote>",
		"- a\n- b\n\n3. c":                   "<ul>\n<li>a</li>\n<li>b</li>\n</ul>\n<ol start=\"3\">",
		"a | b\n-|-\nc | d":                  "<td>d</td>",
		`\*a\* &amp; \&amp;`:                 "*a* &amp; &amp;amp;",
		"beta = -1e-3 in mu_h":               "β = −1×10⁻³ in μ<sub>h</sub>",
		strings.Repeat(">", 5000) + " deep":  "deep",
	} {
		rep := sample()
		rep.Note = source
		if _, body := pages(t, rep); !strings.Contains(body, want) {
			t.Errorf("%.40q: no %q in\n%s", source, want, likeGitHub(string(newPage(rep).note("", source))))
		}
	}
}

func TestANoteCannotReachOutOfItsPlace(t *testing.T) {
	notes := soup("\n", "\n\n", "\r", " ", "    ", "\t", "`", "``", "```", "~~~", "math", "# ", "===", "---", "- ", "1. ", "999999999. ", "> ", "|", "|-|", "*", "_", "\\", "!", "[", "]", "[]", "(", ")",
		"[a]: ", "(javascript:a)", "(https://a.b)", "<script>", "</details>", "<!--", "&lt;", "a")
	allowed := strings.Fields("blockquote p em strong code pre a ul ol li table thead tbody tr th td hr")
	rapid.Check(t, func(t *rapid.T) {
		note := newPage(sample()).note("**Note.**", notes.Draw(t, "note"))
		body := likeGitHub("- a\n\n  " + string(margin("", "  ", note)) + "\n\n## after")
		if !strings.HasSuffix(body, "</ul>\n<h2>after</h2>\n") || strings.Contains(body, `="javascript`) || strings.Contains(body, "<!--") {
			t.Fatalf("%s\nbecame\n%s", note, body)
		}
		for _, name := range structure(strings.TrimSuffix(body, "<h2>after</h2>\n")) {
			if !slices.Contains(allowed, name) {
				t.Fatalf("%s\nhas a %s", note, name)
			}
		}
	})
}
