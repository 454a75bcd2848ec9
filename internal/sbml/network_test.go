package sbml

import (
	"slices"
	"strings"
	"testing"
)

// cell has size 2 and holds 6 of the species S, so S is 3 unless its attributes say otherwise.
func cell(attributes string) string {
	return listOf("Compartments", `<compartment id="cell" size="2"/>`) +
		listOf("Species", `<species id="S" compartment="cell" initialAmount="6" `+attributes+`/>`)
}

func inflow(id, reference, law string) string {
	return `<reaction id="` + id + `">` + listOf("Products", `<speciesReference species="S" `+reference+`</speciesReference>`) + `<kineticLaw>` + law + `</kineticLaw></reaction>`
}

const once = `stoichiometry="1">`

func level2(document string) string {
	return strings.Replace(document, `level3/version2/core" level="3" version="2"`, `level2/version4" level="2" version="4"`, 1)
}

func TestSpecies(t *testing.T) {
	steady, growing := listOf("Reactions", inflow("J", once, "{4}")), rate("cell", "{1}")
	local := func(value string) string {
		return "{k}" + listOf("LocalParameters", `<localParameter id="k" value="`+value+`"/>`)
	}
	checkModels(t, []modelCase{
		{"concentration", document(cell(""), steady), []string{"S @ 1 = 5", "S*cell @ 1 = 10", "J @ 1 = 4"}},
		{"amount", document(cell(`hasOnlySubstanceUnits="true"`), steady), []string{"S @ 1 = 10"}},
		{"amount from a concentration", strings.Replace(document(cell(`hasOnlySubstanceUnits="1"`)), "initialAmount", "initialConcentration", 1), []string{"S @ 1 = 12"}},
		{"no dimensions", strings.Replace(document(cell(""), steady), `size="2"`, `spatialDimensions="0"`, 1), []string{"S @ 1 = 10"}},
		{"no dimensions, but a size", strings.Replace(document(cell(""), steady), `size="2"`, `size="2" spatialDimensions="0"`, 1), []string{"S @ 1 = 5"}},
		{"boundary", document(cell(`boundaryCondition="true"`), steady), []string{"S @ 1 = 3"}},
		{"conversion factor", strings.Replace(document(cell(`conversionFactor="own"`), parameters("own=5 all=7"), steady), "<model>", `<model conversionFactor="all">`, 1), []string{"S @ 1 = 13"}},
		{"growing compartment", document(cell(""), listOf("Rules", growing, assign("r", "{($rateOf S)}")), parameters("r"), steady), []string{"S @ 1 = 10/3", "r @ 1 = 2/9"}},
		{"constant amount", document(cell(`constant="true"`), listOf("Rules", assign("cell", "{(plus 1 $time)}"))), []string{"S @ 0 = 6", "S @ 2 = 2"}},
		{"rate rule on a concentration", document(cell(""), listOf("Rules", growing, rate("S", "{2}"))), []string{"S @ 1 = 5"}},
		{"size from a concentration", document(cell(""), listOf("InitialAssignments", start("cell", "{S}"), start("S", "{5}")), listOf("Rules", growing)), []string{"S @ 5 = 2.5"}},
		{"local parameters", document(cell(""), parameters("k=100 J_k=200"), listOf("Reactions", inflow("J", once, local("2")), inflow("K", once, local("6")))), []string{"S @ 1 = 7", "k + J_k + K_k @ 0 = 306"}},
		{"stoichiometry as a state", document(cell(""), listOf("Rules", rate("n", "{2}")), listOf("Reactions", inflow("J", `id="n" `+once, "{4}"))), []string{"S @ 1 = 7"}},
		{"stoichiometryMath", level2(document(cell(""), listOf("Reactions", inflow("J", "><stoichiometryMath>{$time}</stoichiometryMath>", "{4}"), inflow("K", ">", "{J}")))), []string{"S @ 1 = 6"}},
	})
}

func TestValues(t *testing.T) {
	checkModels(t, []modelCase{
		{"no states", document(parameters("k=2")), []string{"k @ 1 = 2"}},
		{"a difference that reads like a range", document(parameters("k"), listOf("InitialAssignments", start("k", "{(minus 1 4)}"))), []string{"k @ 1 = -3"}},
		{"missing math", document(parameters("k=2 x=3 unused"), listOf("InitialAssignments", start("k", "")), listOf("Rules", assign("k", "<math/>"), rate("x", ""), "<algebraicRule/>")), []string{"k + x @ 1 = 5"}},
		{"an initial assignment holds at time 0 only", document(parameters("x=2 y a b"),
			listOf("InitialAssignments", start("a", "{(plus y $time)}"), start("b", "{($rateOf x)}")),
			listOf("Rules", rate("x", "{x}"), assign("y", "{(plus x x $time)}"))), []string{"a @ 1 = 4", "b @ 1 = 2", "y @ 1 = 4*exp(1) + 1"}},
		{"ids that mean something elsewhere", document(parameters("t=2 time=3 pi=4 R0=5 not=6 if=7 null=8 true=9 and=10 x y"), listOf("Rules",
			assign("x", "{(plus t time pi R0 not if null true and (and not and) $time #pi)}"), assign("y", "{null}"))), []string{"x @ 2 = 57 + pi", "y @ 0 = 8"}},
		{"a short pulse, with t taken", document(parameters("t=0"), listOf("Rules", rate("t", "{(piecewise (piece 1 (lt 500 $time 500.5)) (otherwise 0))}"))), []string{"t @ 1000 = 0.5"}},
	})
}

func TestRefusals(t *testing.T) {
	steady := listOf("Reactions", inflow("J", once, "{4}"))
	withPackage := func(name, required, body string) string {
		return strings.Replace(document(parameters("k=1"), body), "<sbml ", `<sbml xmlns:p="http://www.sbml.org/sbml/level3/version1/`+name+`/version1" p:required="`+required+`" `, 1)
	}
	mustImport(t, withPackage("layout", "false", "<p:listOfLayouts/>"))
	checkRefusals(t, []refusalCase{
		{withPackage("comp", "true", ""), "1: package: .* comp package"},
		{strings.Replace(withPackage("own", "true", ""), "http://www.sbml.org/sbml/level3/version1/", "urn:", 1), "1: package: .* urn:own"},
		{withPackage("fbc", "false", "<p:listOfObjectives/>"), "3: package: .* fbc package"},
		{document(parameters("k"), listOf("Rules", "<algebraicRule>{(minus k 1)}</algebraicRule>")), "3: algebraic rule: .* 0 = k - 1"},
		{document(cell(""), strings.Replace(steady, `id="J"`, `id="J" fast="true"`, 1)), "3: fast reaction: reaction J"},
		{document(cell(""), listOf("Reactions", inflow("J", once, ""))), "3: missing value: reaction J has no kinetic law"},
		{document(cell(""), listOf("Reactions", inflow("J", ">", "{1}"))), "3: missing value: .* no stoichiometry"},
		{document(cell(`constant="true"`), steady), "3: invalid SBML: species S is constant"},
		{document(cell(`boundaryCondition="yes"`), steady), "2: invalid SBML: boundaryCondition"},
		{document(parameters("k x=1"), listOf("Rules", rate("x", "{k}"))), "2: missing value: parameter k"},
		{document(parameters("k=-INF")), "2: value not finite: parameter k"},
		{document(parameters("k=1,5")), `2: invalid SBML: "1,5" is not a number`},
		{document(cell(""), parameters("S=1")), "3: invalid SBML: the id S is already used on line 2"},
		{document(parameters("a-b=1")), `2: invalid SBML: .* "a-b"`},
		{document("<listOfReaction/>"), "2: invalid SBML: .* did you mean listOfReactions"},
		{`<sbml level="1"><model/></sbml>`, "1: SBML level"},
		{`<html/>`, "1: invalid SBML: the root element is <html>"},
	})
}

func TestGuessInfected(t *testing.T) {
	for states, want := range map[string]string{
		"S E I R":                       "E I",
		"s_h i_h Iv2 Index R_1":         "i_h Iv2",
		"uninfected infected recovered": "infected",
		"A B E":                         "",
	} {
		var rules []string
		for _, s := range strings.Fields(states) {
			rules = append(rules, rate(s, "{"+s+"}"))
		}
		m, text := mustImport(t, document(parameters(strings.ReplaceAll(states+" ", " ", "=1 ")), listOf("Rules", rules...)))
		var got []string
		for _, i := range m.Infected {
			got = append(got, m.Name(i))
		}
		if !slices.Equal(got, strings.Fields(want)) || !strings.Contains(text, "guess") {
			t.Errorf("of %s, guessed %v, want %s, in\n%s", states, got, want, text)
		}
	}
}
