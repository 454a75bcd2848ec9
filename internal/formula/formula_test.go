package formula

import (
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"epirepro/internal/expr"
)

var declared = Names{
	States:    strings.Fields("S I S_h I_v V_S"),
	Defined:   strings.Fields("f N_hat"),
	Constants: strings.Fields("Lambda beta mu γ tau N K a b c ab bc g m eta beta_h beta1 mu_max omega_P_prime R0 phi varphi S_star"),
}

func TestRead(t *testing.T) {
	for text, want := range map[string]string{
		`Λ − βSI − μS`:                           "Lambda - beta*S*I - mu*S",
		`I [beta S - (gamma + mu)]`:              "I*(beta*S - (γ + mu))",
		`muSI/N`:                                 "mu*S*I/N",
		`beta_hS_hI_v + mu_max S + β₁I²`:         "beta_h*S_h*I_v + mu_max*S + beta1*I^2",
		`\frac{\beta S(t) I(t)}{N + 1} - \mu S,`: "beta*S*I/(N + 1) - mu*S",
		`{\beta}_{h}\left(1-\dfrac SK\right)`:    "beta_h*(1 - S/K)",
		`\beta S(t-\tau)I(t - tau)e^{-\mu\tau}`:  "beta*S(t - tau)*I(t - tau)*exp(-mu*tau)",
		`S(1 - S/K) + a(t - 3)`:                  "S*(1 - S/K) + a*(t - 3)",
		`f(S, I) \hat{N} \omega'_P V^S S^*`:      "f*N_hat*omega_P_prime*V_S*S_star",
		`I^2(t) + I^a S + I^mu + 2I^-1`:          "I^2 + I^a*S + I^mu + 2*I^(-1)",
		`\sqrt{a b}\sqrt[3]{S} √N`:               "sqrt(a*b)*S^(1/3)*sqrt(N)",
		`a\cos^2(2\pi t) + \min\{1,a\} |S - I|`:  "a*cos(2*pi*t)^2 + min(1, a)*abs(S - I)",
		`\mathcal{R}_0 \le 1 and βS > 0,50`:      "R0 <= 1 and beta*S > 0,50",
		`{a + b \over c} + 1/\frac12`:            "(a + b)/c + 1/(1/2)",
		`\phi\varphi - -𝛽𝑆`:                      "phi*varphi + beta*S",
		`ab S/N*I`:                               "ab*S/N*I",
		`2.50\times10^{-3}\mathit{SI}`:           "2.50*10^(-3)*S*I",
		`a{b + c}`:                               "a*(b + c)",
	} {
		if got, err := Read(text, declared); err != nil || got.Text != want {
			t.Errorf("%s: got %q, %v; want %s", text, got.Text, err, want)
		}
	}
}

func TestRefused(t *testing.T) {
	for _, c := range []struct {
		text string
		pos  int
		says string
	}{
		{`beta S/N I`, 6, "beta*S/N*I or as beta*S/(N*I)"},
		{`βΛ/μ(μ + γ)`, 2, "beta*Lambda/(mu*(mu + γ))"},
		{`S + abc`, 4, "ab*c or as a*bc"},
		{`e^-mu t`, 2, "exp(-mu*t) or as exp(-mu)*t"},
		{`\sin a t`, 0, "sin(a*t) or as sin(a)*t"},
		{`beta(I)`, 3, "beta*I or as"},
		{`S gama`, 2, "unknown name gama"},
		{`S2`, 0, "unknown name S2"},
		{`(S + I)2`, 7, "operator is missing"},
		{`5×10−2 S`, 0, "5*10^-2"},
		{`0·75 S`, 0, "two ways"},
		{`f(t - tau)`, 0, "another time"},
		{`S(0)`, 0, "value at that time"},
		{`f(S) + f(I)`, 7, "different arguments"},
		{`\mu S {+ a}`, 6, "braces"},
		{`\sum_i S`, 0, `\sum`},
		{`a \frac{dS}{dt}`, 2, "derivative"},
		{`a(S + I`, 1, "never closed"},
		{strings.Repeat("(", 300) + "S" + strings.Repeat(")", 300), 101, "nested"},
	} {
		_, err := Read(c.text, declared)
		var fault *Error
		if !errors.As(err, &fault) || !strings.Contains(fault.Message, c.says) || fault.Pos != c.pos && c.says != "nested" {
			t.Errorf("%.20s: got %#v, want %q at %d", c.text, err, c.says, c.pos)
		}
	}
}

func TestOpenNames(t *testing.T) {
	names := Names{Open: true, States: []string{"S", "I", "SV"}, Powers: []string{"alpha"}}
	for _, c := range []struct {
		text, want string
		doubts     int
	}{
		{`\beta_AI_A + aY_1E - \varepsilon_{h\to v}SV`, "beta_A*I_A + a*Y_1*E - epsilon_hv*SV", 0},
		{`\mu^\alpha S^p + \tilde{\beta}_{vh} N_c^\infty`, "mu^alpha*S^p + beta_vh_tilde*N_c_inf", 0},
		{`\beta^h \mathrm{iv} \mathit{dS}`, "beta_h*iv*d*S", 1},
		{`\beta S/N I + a/bc`, "beta*S/N*I + a/(b*c)", 2},
		{`1 - I/Kmax + ln + ln(S)`, "1 - I/K_max + l*n + ln(S)", 0},
		{`\underbrace{a S}_{\text{new cases}} - N(t - \tau)`, "a*S - N(t - tau)", 1},
		{`\delta(A) S(0) {+ u}`, "delta*S_0 + u", 0},
	} {
		got, err := Read(c.text, names)
		if err != nil || got.Text != c.want || len(got.Doubts) != c.doubts {
			t.Errorf("%s: got %+v, %v; want %s", c.text, got, err, c.want)
		}
	}
}

func TestDerivative(t *testing.T) {
	r := NewReader(Names{Open: true})
	for text, want := range map[string]Rate{
		`dS/dt`: {"S", "t", "", ""},
		`\frac{\mathrm{d}{S}_{h}(t)}{\mathrm{d}t}`: {"S_h", "t", "", ""},
		`\frac{d}{d\tau}\bar{S}_h`:                 {"S_h_bar", "tau", "", ""},
		`\frac{\mathit{dS}}{\mathit{dt}}`:          {"S", "t", "", ""},
		`I'_S(t)`:                                  {"I_S", "", "", ""},
		`S^{\prime}`:                               {"S", "", "", ""},
		`\dot{V^S}`:                                {"V_S", "", "", ""},
		`Ṡ`:                                        {"S", "", "", ""},
		`{}^{C}_{0}D_t^{\alpha} S(t)`:              {"S", "", "alpha", "C"},
		`D^alpha S`:                                {"S", "", "alpha", ""},
		`^{ABC}D^q(I)`:                             {"I", "", "q", "ABC"},
		`\frac{d^{0.9}S}{dt^{0.9}}`:                {"S", "t", "0.9", ""},
		`S`:                                        {},
		`S''`:                                      {},
		`D_1 S`:                                    {},
		`\frac{d(S+I)}{dt}`:                        {},
		`\frac{dS}{dI}`:                            {},
	} {
		got, ok := r.Derivative(text)
		if ok != (want.State != "") || ok && got != want {
			t.Errorf("%s: got %+v, %v; want %+v", text, got, ok, want)
		}
	}
}

func TestStatements(t *testing.T) {
	for text, want := range map[string][]string{
		`S' &= a & t > 0 \\ I' &= b && \text{loss} \\ x &\overset{def}{=} 1 & y &= 2`:                             {"S'|a", "t > 0", "I'|b", `\text{loss}`, "x|1", "y|2"},
		"S' = a - b,  (1)\nI' = b\n  - c.":                                                                        {"S'|a - b", "I'|b - c"},
		`\left\{\begin{array}{ll} \dot S &= a(b \\ & + c), \\[2pt] N &=& 1, \quad M = f(a, b) \end{array}\right.`: {`\dot S|a(b + c)`, "N|1", "M|f(a, b)"},
		`\frac{dS}{dt} = -a \frac{dI}{dt} = a \text{ and } b = c = 0,5`:                                           {`\frac{dS}{dt}|-a`, `\frac{dI}{dt}|a`, "b|c|0,5"},
	} {
		var got []string
		for _, s := range Statements(text, true) {
			var sides []string
			for _, side := range s.Sides {
				sides = append(sides, strings.Join(strings.Fields(side.Text), " "))
				if first := []rune(text)[side.Pos]; first != []rune(side.Text)[0] {
					t.Errorf("%s: %q is not at %d", text, side.Text, side.Pos)
				}
			}
			got = append(got, strings.Join(sides, "|"))
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

// Whatever the plain syntax can say keeps its value when it goes through the reader.
func TestPlainSyntaxKeepsItsValue(t *testing.T) {
	values := map[string]float64{"S": 1.5, "beta": 0.3, "mu_max": 2, "ab": 0.7}
	var plain func(t *rapid.T, depth int) string
	plain = func(t *rapid.T, depth int) string {
		if depth == 0 {
			return rapid.SampledFrom([]string{"S", "beta", "mu_max", "ab", "2", "1e-1"}).Draw(t, "leaf")
		}
		form := rapid.SampledFrom([]string{"A + B", "A - B", "A*B", "A/B", "(A)^B", "A^B", "-A", "(A)", "A/-B", "max(A, B)"}).Draw(t, "form")
		return strings.NewReplacer("A", plain(t, depth-1), "B", plain(t, depth-1)).Replace(form)
	}
	rapid.Check(t, func(t *rapid.T) {
		text := plain(t, rapid.IntRange(1, 3).Draw(t, "depth"))
		value := func(text string) float64 {
			node, err := expr.Parse(text)
			if err != nil {
				t.Fatal(text, err)
			}
			return node.Evaluate(func(name string) float64 { return values[name] })
		}
		reading, err := Read(text, declared)
		if err != nil {
			t.Fatal(text, err)
		}
		if got, want := value(reading.Text), value(text); math.Abs(got-want) > 1e-9*math.Abs(want) {
			t.Fatalf("%s became %s", text, reading.Text)
		}
	})
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{`\frac{dS}{dt} = \beta_{h}S^2(t-\tau)|I| \\ {}^CD^a I = √x, y^*`, `βSI/N₁² (1)`, `\hat{\bar S}'\min\{1,2\}`} {
		f.Add(seed)
	}
	readers := []*Reader{NewReader(declared), NewReader(Names{Open: true, States: []string{"S"}})}
	f.Fuzz(func(t *testing.T, text string) {
		Statements(text, true)
		for _, r := range readers {
			r.Derivative(text)
			r.Name(text)
			if reading, err := r.Read(text); err == nil && reading.Text == "" {
				t.Errorf("%q is read as nothing", text)
			}
		}
	})
}
