package sbml

import (
	"regexp"
	"slices"
	"strings"
)

var (
	blockTags = strings.Fields("p div br li tr dt dd pre h1 h2 h3 h4 h5 h6")
	markup    = regexp.MustCompile("[\\\\`*_\\[\\]<>|~$&]|^[-+#=]|^\\d+[.)]")
)

// markdown returns the words of XHTML notes as paragraphs in which nothing is markup.
func markdown(notes *element) string {
	var text strings.Builder
	var visit func(*element)
	visit = func(e *element) {
		if e.name == "head" || e.name == "style" || e.name == "script" {
			return
		}
		gap := map[string]string{"td": " ", "th": " "}[e.name]
		if slices.Contains(blockTags, e.name) {
			gap = "\x00" // which XML cannot hold
		}
		text.WriteString(gap + string(e.text))
		for _, child := range e.children {
			visit(child)
			text.Write(child.tail)
		}
		text.WriteString(gap)
	}
	if notes != nil {
		visit(notes)
	}
	var paragraphs []string
	for p := range strings.SplitSeq(text.String(), "\x00") {
		p = oneLine(p)
		if p != "" {
			paragraphs = append(paragraphs, markup.ReplaceAllStringFunc(p, func(s string) string { return s[:len(s)-1] + `\` + s[len(s)-1:] }))
		}
	}
	return strings.Join(paragraphs, "\n\n")
}

var reference = regexp.MustCompile(`^(?:https?://identifiers\.org/|urn:miriam:)(?:doi[/:](10\.\S+)|pubmed[/:](\d+))$`)

// citation returns the paper that the model's annotation says describes it, if there is one.
func citation(model *element) (doi, url string) {
	for _, item := range model.all("annotation", "RDF", "Description", "isDescribedBy", "Bag", "li") {
		switch match := reference.FindStringSubmatch(item.attr("resource")); {
		case match == nil:
		case match[1] != "":
			return strings.ReplaceAll(match[1], "%2F", "/"), ""
		default:
			return "", "https://pubmed.ncbi.nlm.nih.gov/" + match[2] + "/"
		}
	}
	return "", ""
}
