package expr

import (
	"encoding/xml"
	"regexp"
	"strings"
	"testing"
)

func displayed(t *testing.T, name, source string) Equation {
	n, err := Parse(source)
	if err != nil {
		t.Fatal(err)
	}
	return Equation{Name: name, Entries: []*Node{n}}
}

func TestTeX(t *testing.T) {
	for source, want := range map[string]string{
		"beta*S*I/(1 + k*I)":       `\frac{\beta SI}{1 + kI}`,
		"a - (b - c)":              `a - (b - c)`,
		"a - -b":                   `a - (-b)`,
		"-(a + b)*c":               `-(a + b)c`,
		"-x^2 + (-x)^2":            `-x^{2} + (-x)^{2}`,
		"(a^b)^c + a^b^c":          `(a^{b})^{c} + a^{b^{c}}`,
		"s_b^2":                    `s_{b}^{2}`,
		"(a/b)^2":                  `\left(\frac{a}{b}\right)^{2}`,
		"a/b/c*d":                  `\frac{ad}{bc}`,
		"2*3*x*4^k":                `2 \cdot 3x \cdot 4^{k}`,
		"2*(1/3)":                  `2 \cdot \frac{1}{3}`,
		"1e-7^2":                   `(1 \times 10^{-7})^{2}`,
		"contact_rate*mu_h*Lambda": `\mathrm{contact\_rate} \cdot \mu _{h}\Lambda`,
		"w1_max + ε":               `w_{1 , \mathrm{max}} + \varepsilon`,
		"sqrt(abs(x))*exp(-t)":     `\sqrt{|x|}\mathop{\mathrm{exp}}(-t)`,
		"0 < p and (p <= 1 or q)":  `0 \lt p\text{ and }(p \le 1\text{ or }q)`,
		"2*if(t < 1, a, b)":        `2\left(\begin{cases} a & \text{if }t \lt 1 \\ b & \text{otherwise} \end{cases}\right)`,
	} {
		if got := TeX(displayed(t, "", source)); got != want {
			t.Errorf("%s:\n got %s\nwant %s", source, got, want)
		}
	}
}

func TestTeXAlignsAndBreaksLongSums(t *testing.T) {
	long := displayed(t, "S", "a"+strings.Repeat(" - beta*S*I", 20))
	long.Form = Rate
	matrix := Equation{Name: "F", Entries: []*Node{Constant(-1), nil, Constant(0), Variable("x")}, Columns: 2}
	lines := strings.Split(TeX(long, matrix), "\n")
	if len(lines) != 5 || !strings.HasPrefix(lines[1], `\frac{dS}{dt} & = a - `) || !strings.HasPrefix(lines[2], `&\quad {} - \beta SI`) ||
		lines[3] != `F & = \begin{bmatrix} -1 & \cdot \\ 0 & x \end{bmatrix}` {
		t.Errorf("got\n%s", strings.Join(lines, "\n"))
	}
}

func TestMathML(t *testing.T) {
	attributes := regexp.MustCompile(` \w+="[^"]*"|</?math[^>]*>`)
	for source, want := range map[string]string{
		"mu_h/2":    "<mfrac><msub><mi>μ</mi><mi>h</mi></msub><mn>2</mn></mfrac>",
		"a*b/(c+1)": "<mfrac><mrow><mi>a</mi><mi>b</mi></mrow><mrow><mi>c</mi><mo>+</mo><mn>1</mn></mrow></mfrac>",
		"(-x)^w1":   "<msup><mrow><mo>(</mo><mrow><mo>−</mo><mi>x</mi></mrow><mo>)</mo></mrow><msub><mi>w</mi><mn>1</mn></msub></msup>",
		"a - b + c": "<mi>a</mi> | <mo>−</mo><mi>b</mi> | <mo>+</mo><mi>c</mi>",
		"a < 2e-9":  "<mrow><mi>a</mi><mo>&lt;</mo><mrow><mn>2</mn><mo>×</mo><msup><mn>10</mn><mrow><mo>−</mo><mn>9</mn></mrow></msup></mrow></mrow>",
	} {
		left, right := MathML(displayed(t, "", source))
		if got := attributes.ReplaceAllString(strings.Join(right, " | "), ""); got != want || left != "" {
			t.Errorf("%s:\n got %s\nwant %s", source, got, want)
		}
	}
}

// An element with a child too many, or too few, is laid out as if it were a row.
func TestMathMLElementsHaveTheirChildren(t *testing.T) {
	type element struct {
		XMLName  xml.Name
		Children []element `xml:",any"`
	}
	var check func(e element)
	check = func(e element) {
		name := e.XMLName.Local
		if want, ok := map[string]int{"mfrac": 2, "msup": 2, "msub": 2, "msubsup": 3}[name]; ok && len(e.Children) != want {
			t.Errorf("%s has %d children", name, len(e.Children))
		}
		for _, child := range e.Children {
			check(child)
		}
	}
	parts := []string{"a_b_c", "1e-9", "-x", "a + b", "a*2", "a/b", "min(a, b)", "floor(a)", "sqrt(a)", "if(a > 1 and not b < 2, 1, if(b = 1, 2, 3))"}
	for _, a := range parts {
		for _, b := range parts {
			e := displayed(t, "<S>_&", "("+a+")^("+b+") + ("+a+")/("+b+")")
			e.Form = Rate
			left, right := MathML(e)
			var root element
			if err := xml.Unmarshal([]byte("<p>"+left+strings.Join(right, "")+"</p>"), &root); err != nil {
				t.Fatal(err)
			}
			check(root)
		}
	}
}

func TestEntriesAndSums(t *testing.T) {
	for source, want := range map[string]string{
		"S_h[i − 1]^2 + force[65+]":          `S_{h , i - 1}^{2} + \mathrm{force}_{\mathrm{65+}}`,
		"a*sum(j in i, C[i, j] + 1)*b":       `a\left(\sum_{j} (C_{i , j} + 1)\right)b`,
		"sum(i, x[mod(i, 3)]) + sum(y)*z[2]": `\sum_{i} x_{\mathop{\mathrm{mod}}(i , 3)} + yz_{2}`,
	} {
		n, err := Parse(source)
		if err != nil {
			t.Fatal(err)
		}
		again, _ := Parse(n.String())
		if got := TeX(Equation{Entries: []*Node{again}}); got != want {
			t.Errorf("%s: got %s, want %s", source, got, want)
		}
	}
}
