package manuscript

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"
	"testing/fstest"
)

// outline writes a document with a line for each block.
func outline(d *Document) string {
	var lines []string
	if d.Title != "" {
		lines = append(lines, d.Title+" by "+strings.Join(d.Authors, ", "))
	}
	for _, b := range d.Blocks {
		line := fmt.Sprintf("%c%s %s", "PHFT"[b.Kind], b.Number, b.Text)
		for _, row := range b.Rows {
			line += " [" + strings.Join(row, "|") + "]"
		}
		if b.Appendix {
			line += " (appendix)"
		}
		lines = append(lines, line)
	}
	return strings.Join(append(lines, d.Gaps...), "\n")
}

func docx(body string) string {
	var b bytes.Buffer
	archive := zip.NewWriter(&b)
	part, _ := archive.Create("word/document.xml")
	fmt.Fprintf(part, `<w:document xmlns:w="w" xmlns:m="m"><w:body>%s</w:body></w:document>`, body)
	archive.Close()
	return b.String()
}

const wordBody = `<w:p><w:pPr><w:pStyle w:val="Title"/></w:pPr><w:r><w:t>A title</w:t></w:r></w:p>
<w:p><w:r><w:t>First Author and Second Author</w:t></w:r></w:p>
<w:tbl><w:tr><w:tc><w:p><m:oMathPara><m:oMath><m:f><m:num><m:r><m:t>dS</m:t></m:r></m:num><m:den><m:r><m:t>dt</m:t></m:r></m:den></m:f>
<m:r><m:t>=-</m:t></m:r><m:sSub><m:e><m:r><m:t>β</m:t></m:r></m:e><m:sub><m:r><m:t>h</m:t></m:r></m:sub></m:sSub>
<m:d><m:dPr><m:begChr m:val="["/><m:endChr m:val="]"/></m:dPr><m:e><m:rad><m:deg/><m:e><m:r><m:t>S</m:t></m:r></m:e></m:rad></m:e></m:d></m:oMath></m:oMathPara></w:p></w:tc>
<w:tc><w:p><w:r><w:t>(2)</w:t></w:r></w:p></w:tc></w:tr></w:tbl>
<w:p><m:oMath><m:eqArr><m:e><m:acc><m:accPr><m:chr m:val="&#x307;"/></m:accPr><m:e><m:r><m:t>I</m:t></m:r></m:e></m:acc><m:r><m:t>&amp;=a</m:t></m:r></m:e>
<m:e><m:r><m:t>N=1</m:t></m:r></m:e></m:eqArr></m:oMath></w:p>
<w:p><w:r><w:t>Table 1. Values</w:t></w:r></w:p>
<w:tbl><w:tr><w:tc><w:p><w:r><w:sym w:font="Symbol" w:char="F062"/></w:r><w:r><w:rPr><w:vertAlign w:val="subscript"/></w:rPr><w:t>h</w:t></w:r><w:r><w:rPr><w:vertAlign w:val="subscript"/></w:rPr><w:t>v</w:t></w:r></w:p></w:tc>
<w:tc><w:p><w:del><w:r><w:delText>0.9</w:delText></w:r></w:del><w:ins><w:r><w:t>0.5</w:t></w:r></w:ins></w:p></w:tc></w:tr></w:tbl>
<w:p><w:r><w:object><o:OLEObject/></w:object></w:r></w:p>`

var folder = fstest.MapFS{
	"parts/model.tex": {Data: []byte(`\begin{align} \D{S} &= a\\ x &= 1 \nonumber\\ \D[s]{I} &= b_\tot \end{align}`)},
	"own.sty":         {Data: []byte(`\newcommand{\D}[2][t]{\frac{d#2}{d#1}} \def\tot{all}`)},
	"self.tex":        {Data: []byte(`\input{self}`)},
}

var samples = []struct{ name, source, want string }{
	{"a.tex", `\usepackage{amsmath,own}\title{On \emph{rates}\thanks{x}}\author{Ren\'e Author \and Second Author\\ A University}
\begin{document}\section{Model} 5\% of $x$ % hidden
\cite[p. 3]{a}.\iffalse $$y=1$$ \fi
\input parts/model \input{../secret}\include{absent}
\newenvironment{own}{\[}{\]}\begin{own}w=1\end{own}
\begin{verbatim}$$z=1$$\end{verbatim}
\appendix\begin{table}\begin{tabular}{@{}ll@{}}\toprule\multicolumn{2}{c}{Head}\\[2pt] \cmidrule(lr){1-2} $a$ & \num{1e3}--2\\\end{tabular}\caption{Values}\end{table}`,
		`On rates by René Author, Second Author
H1 Model
P 5% of $x$ [ref] .
F1-2 \begin{align} \frac{dS}{dt} &= a\\ x &= 1 \nonumber\\ \frac{dI}{ds} &= b_{all}
F w=1
T1 Values [Head|] [$a$|$1e3$–2] (appendix)
../secret is outside the source's folder, and was not read
absent is not a file in the source's folder, and was not read`},

	{"a.md", "# A made-up title of words\n\nFirst Author¹, Second Author²*\n\nLet _β_<sub>h</sub> and k_max be $1 0 . 5$. ![](data:image/png;base64,AAAA)\n" +
		"dS/dt = a\n− b S\n\n(4)\n\n**Table 2.** Values\n\n| a | 1 |\n|---|---|\n\n| b | 2 |\n\nA lead:\n\n  c    d\n  ---- ---\n  1    2\n\n## References\n\n<table><tr><td rowspan=2>x</td><td>1 < 2</td></tr><tr><td>3</table>",
		`A made-up title of words by First Author, Second Author
H A made-up title of words
P First Author¹, Second Author²*
P Let β_{h} and k_{max} be $10.5$.
F4 dS/dt = a − b S
P Table 2. Values
T2 Values [a|1] [b|2]
P A lead:
T A lead: [c|d] [1|2]
H References (appendix)
T  [x|1 < 2] [x|3] (appendix)`},

	{"a.xml", `<article><body><p>Of <italic>x</italic><sub>1</sub><sup><xref ref-type="bibr">7</xref></sup>:<disp-formula><label>(3)</label><math>
<mmultiscripts><mi>D</mi><mi>t</mi><mi>α</mi><mprescripts/><none/><mi>C</mi></mmultiscripts><mover><mi>S</mi><mo>¯</mo></mover><mo>=</mo>
<mi>exp</mi><mfenced><msqrt><mi>a</mi></msqrt><mn>2</mn></mfenced><mphantom><mi>z</mi></mphantom></math></disp-formula></p>
<table-wrap><label>Table 4</label><graphic/></table-wrap></body></article>`,
		`P Of x_{1} :
F3 ^{C}D_{t}^{α}\bar{S}=\mathrm{exp}(\sqrt{a},2)
Table 4 is a picture, which cannot be read`},

	{"a.docx", docx(wordBody), `A title by First Author, Second Author
H A title
P First Author and Second Author
F2 \frac{dS}{dt}=-β_{h}[\sqrt{S}]
F \begin{matrix}\dot{I} =a\\N=1\end{matrix}
P Table 1. Values
T1 Values [β_{hv}|0.5]
MathType and Equation 3.0 objects cannot be read; convert them to Office Math in Word`},
}

func TestRead(t *testing.T) {
	for _, c := range samples {
		d, err := Read(folder, c.name, []byte(c.source))
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
		} else if got := outline(d); got != c.want {
			t.Errorf("%s: got\n%s\nwant\n%s", c.name, got, c.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ name, source, want string }{
		{"a.txt", "%PDF-1.7", "converter"},
		{"a.html", "", "must end in"},
		{"a.doc", "", "save the file as .docx"},
		{"a.docx", "text", "not a .docx"},
		{"a.docx", docx(strings.Repeat(" ", maxUnpacked)), "unpacks to more"},
		{"a.xml", "<sbml/>", "report import"},
		{"a.xml", "<article>" + strings.Repeat("<a>", maxDepth+1), "nested"},
		{"a.tex", `\def\a{\a\a}\a`, `expanding \a`},
		{"a.tex", `\def\a#1{#1#1#1#1#1#1#1#1}` + strings.Repeat(`\a{`, 9) + strings.Repeat("x", 1000) + strings.Repeat("}", 9), "longer than"},
		{"a.tex", `\input{self}`, "include itself"},
		{"a.md", strings.Repeat("x", maxText+1), "longer than"},
	} {
		if _, err := Read(folder, c.name, []byte(c.source)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s %.20q: got %v, want %q", c.name, c.source, err, c.want)
		}
	}
}

// fuzz checks that a reader ends without a panic, and leaves no block of more than one line.
func fuzz(f *testing.F, seed string, read func(string) (*Document, error)) {
	f.Add(seed)
	f.Fuzz(func(t *testing.T, source string) {
		d, err := read(source)
		if err != nil {
			return
		}
		for _, b := range d.Blocks {
			if strings.Contains(b.Text, "\n") {
				t.Errorf("got the block %q", b.Text)
			}
		}
	})
}

func FuzzLaTeX(f *testing.F) {
	fuzz(f, samples[0].source, func(source string) (*Document, error) { return readLaTeX(folder, []byte(source)) })
}

func FuzzMarkdown(f *testing.F) { fuzz(f, samples[1].source, readMarkdown) }

func FuzzJATS(f *testing.F) { fuzz(f, samples[2].source, readJATS) }

func FuzzWord(f *testing.F) { fuzz(f, "<body>"+wordBody+"</body>", readWordXML) }
