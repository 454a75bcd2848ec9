package sbml

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

// The references are the definitions in MathML 2.0, chapter 4, and SBML Level 3 Version 2, section 3.4.
func TestMathML(t *testing.T) {
	cn := func(kind, text string) string { return `<math><cn type="` + kind + `">` + text + `</cn></math>` }
	for formula, want := range map[string]float64{
		"{(plus)}": 0, "{(times)}": 1, "{(plus 4)}": 4, "{(and)}": 1, "{(or)}": 0, "{(xor)}": 0, "{(and 3)}": 1,
		"{(minus 1 (minus 2 3))}": 2, "{(minus (minus 2))}": 2, "{(minus 1 (plus 2 3))}": -4,
		"{(divide 8 (divide 4 2))}": 4, "{(divide 8 (times -4 2))}": -1, "{(times -2 -3 -1)}": -6,
		"{(power -2 2)}": 4, "{(power (power 2 3) 2)}": 64, "{(power 2 -1)}": 0.5, "{(minus (power 10 2))}": -100,
		"{(root 9)}": 3, "{(root (degree 3) 27)}": 3, "{(log 1000)}": 3, "{(log (logbase 3) 81)}": 4, "{(log (logbase 2) 8)}": 3,
		"{(ln #exponentiale)}": 1, "{(power #exponentiale 2)}": math.E * math.E, "{(factorial 5)}": 120,
		"{(ceiling -1.5)}": -1, "{(floor -1.5)}": -2, "{(max 3)}": 3, "{(min 4 -1 2)}": -1,
		"{(quotient 7 2)}": 3, "{(quotient -7 2)}": -3, "{(rem 7 -2)}": 1, "{(rem -7 2)}": -1, "{(rem 7.5 2)}": 1.5,
		"{(lt 1 2 3)}": 1, "{(lt 1 3 2)}": 0, "{(eq 2 2 2)}": 1, "{(geq 3 3 4)}": 0, "{(neq 1 2)}": 1, "{(eq (lt 1 2) (lt 3 4))}": 1,
		"{(xor #true #true 5)}": 1, "{(xor #true #true)}": 0, "{(implies #false #false)}": 1, "{(implies 2 0)}": 0,
		"{(plus (not 0) #true)}": 2, "{(and (or #true #false) #false)}": 0, "{(lt 1 #infinity)}": 1, "{(eq (not 0) 2)}": 0,
		"{(sec 1)}": 1 / math.Cos(1), "{(coth 1)}": 1 / math.Tanh(1), "{(arccot -1)}": -math.Pi / 4, "{(arccot 0)}": math.Pi / 2,
		"{(arcsec 2)}": math.Pi / 3, "{(arcsech 0.5)}": math.Log(2 + math.Sqrt(3)), "{(arccsch 1)}": math.Log(1 + math.Sqrt2),
		"{(piecewise (piece 1 #false) (piece 2 #true) (piece 3 #true))}": 2, "{(piecewise (otherwise 7))}": 7,
		"{(semantics (plus 1 2) #annotation)}": 3, "{$avogadro}": 6.02214179e23, "{#pi}": math.Pi, "{(times 2 $time)}": 3,
		cn("e-notation", " -2.5 <sep/> -3 "): -0.0025, cn("rational", "-1<sep/>8"): -0.125, cn("integer", "+010"): 10,
	} {
		m, _ := mustImport(t, document(parameters("x"), listOf("Rules", assign("x", formula))))
		if got := valueAt(t, m, "x", 1.5); !near(got, want) {
			t.Errorf("%s is %v, want %v", formula, got, want)
		}
	}
}

func TestNoValueIsNotZero(t *testing.T) {
	for _, formula := range []string{"{(times $time #notanumber)}", "{(times $time (piecewise (piece 1 (lt $time 1))))}"} {
		m, _ := mustImport(t, document(parameters("x"), listOf("Rules", assign("x", formula))))
		if got := valueAt(t, m, "x", 2); !math.IsNaN(got) {
			t.Errorf("%s is %v, want no value", formula, got)
		}
	}
}

func TestFunctions(t *testing.T) {
	checkModels(t, []modelCase{{"arguments hide ids, and order is free", document(
		listOf("FunctionDefinitions",
			function("f", "{(lambda (bvar a) (bvar b) (times (@g b a) (@two)))}"),
			function("g", "{(lambda (bvar a) (bvar b) (minus a b))}"),
			function("two", "{(lambda 2)}"), function("unused", "")),
		parameters("a=10 b=3 x"), listOf("Rules", assign("x", "{(@f (plus b 1) a)}")),
	), []string{"x @ 0 = 12"}}})
}

func TestBadMath(t *testing.T) {
	with := func(formula string, functions ...string) string {
		return document(listOf("FunctionDefinitions", functions...), parameters("x k=1"), listOf("Rules", assign("x", formula)))
	}
	// f0 is x + x, and each further function applies the one before it in the given way.
	tower := func(n int, body string) (functions []string) {
		functions = append(functions, function("f0", "{(lambda (bvar x) (plus x x))}"))
		for i := 1; i <= n; i++ {
			functions = append(functions, function(fmt.Sprint("f", i), "{(lambda (bvar x) "+strings.ReplaceAll(body, "F", fmt.Sprint("@f", i-1))+")}"))
		}
		return functions
	}
	checkRefusals(t, []refusalCase{
		{with("{(sin 1 2)}"), "4: invalid SBML: .* no <sin> of 2"},
		{with("{(diff k)}"), "4: invalid SBML: .* no <diff>"},
		{with("{y}"), `4: invalid SBML: <ci> refers to "y"`},
		{with("{(plus x 1)}"), "3: invalid SBML: the value of x depends on itself"},
		{with("{0x1p2}"), `4: invalid SBML: "0x1p2" is not a number`},
		{with("{#notanumber}"), "3: value not finite"},
		{with("{($rateOf x)}"), "4: invalid SBML: rateOf needs the rate of x"},
		{with("{(@f 1)}", function("f", "{(lambda (bvar a) (@f a))}")), "2: invalid SBML: the function f calls itself"},
		{with("{(@f 1)}", function("f", "{(lambda (bvar a) k)}")), "2: invalid SBML: k is not an argument"},
		{with("{(@f)}", function("f", "{(lambda (bvar a) a)}")), "4: invalid SBML: the function f takes 1"},
		{with("{(@f 1)}", function("f", "")), "4: missing value"},
		{with("{(@f40 k)}", tower(40, "(F (times x x))")...), "2: too large: .* this formula"},
		{with("{(@f40 0)}", tower(40, "(F (F x))")...), "2: too large: .* the model"},
		{with("{(@f60 k)}", tower(60, "(F x)")...), "2: too large: functions call"},
		{with("{" + strings.Repeat("(sin ", 300) + "k" + strings.Repeat(")", 300) + "}"), "4: too large: .* nested"},
	})
}
