package sbml

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"epirepro/internal/spec"
)

// contents lists the elements that each one may hold, besides notes and annotation.
var contents = map[string]string{
	"sbml": "model",
	"model": "listOfFunctionDefinitions listOfUnitDefinitions listOfCompartmentTypes listOfSpeciesTypes listOfCompartments " +
		"listOfSpecies listOfParameters listOfInitialAssignments listOfRules listOfConstraints listOfReactions listOfEvents",
	"listOfFunctionDefinitions": "functionDefinition",
	"listOfUnitDefinitions":     "unitDefinition",
	"listOfUnits":               "unit",
	"listOfCompartmentTypes":    "compartmentType",
	"listOfSpeciesTypes":        "speciesType",
	"listOfCompartments":        "compartment",
	"listOfSpecies":             "species",
	"listOfParameters":          "parameter",
	"listOfLocalParameters":     "localParameter",
	"listOfInitialAssignments":  "initialAssignment",
	"listOfRules":               "assignmentRule rateRule algebraicRule",
	"listOfConstraints":         "constraint",
	"listOfReactions":           "reaction",
	"listOfReactants":           "speciesReference",
	"listOfProducts":            "speciesReference",
	"listOfModifiers":           "modifierSpeciesReference",
	"listOfEvents":              "event",
	"listOfEventAssignments":    "eventAssignment",
	"unitDefinition":            "listOfUnits",
	"reaction":                  "listOfReactants listOfProducts listOfModifiers kineticLaw",
	"speciesReference":          "stoichiometryMath",
	"kineticLaw":                "math listOfParameters listOfLocalParameters",
	"event":                     "trigger priority delay listOfEventAssignments",
	"constraint":                "math message",
	"functionDefinition":        "math",
	"initialAssignment":         "math",
	"assignmentRule":            "math",
	"rateRule":                  "math",
	"algebraicRule":             "math",
	"stoichiometryMath":         "math",
	"trigger":                   "math",
	"priority":                  "math",
	"delay":                     "math",
	"eventAssignment":           "math",
}

// checkCore makes sure that the document holds nothing that the import would pass over unseen.
func checkCore(root *element) {
	switch level := root.attr("level"); {
	case root.name != "sbml":
		root.fail(invalid, "the root element is <%s>, not <sbml>", root.name)
	case level != "2" && level != "3":
		root.fail("SBML level", "the file has level=%q, and only Levels 2 and 3 are read", level)
	case root.first("model") == nil:
		root.fail(invalid, "the file holds no <model>")
	}
	checkContents(root)
}

func checkContents(e *element) {
	for _, a := range e.attrs {
		if e.name != "sbml" || a.Value != "false" { // a package may be declared and never used
			if !e.inPackage(a.Name.Space) && a.Name.Local == "required" && a.Value == "true" {
				e.fail("package", "the model requires the package %s, and only SBML core is read", a.Name.Space)
			}
		}
	}
	allowed, seen := strings.Fields(contents[e.name]), map[string]bool{}
	for _, child := range e.children {
		switch {
		case child.name == "notes", child.name == "annotation", child.inPackage(child.space):
			continue
		case !slices.Contains(allowed, child.name):
			child.fail(invalid, "<%s> does not belong in <%s>%s", child.name, e.name, spec.Suggest(child.name, allowed))
		case seen[child.name] && !strings.HasPrefix(e.name, "listOf"):
			child.fail(invalid, "<%s> holds a second <%s>", e.name, child.name)
		case child.name != "math" && child.name != "message":
			checkContents(child)
		}
		seen[child.name] = true
	}
}

var packageSpace = regexp.MustCompile(`^https?://www\.sbml\.org/sbml/level3/version\d+/(\w+)/version\d+`)

// inPackage reports whether a namespace is a package's, and refuses one that changes the mathematics.
func (e *element) inPackage(space string) bool {
	match := packageSpace.FindStringSubmatch(space)
	if match != nil && !slices.Contains([]string{"layout", "render", "groups", "l3v2extendedmath"}, match[1]) {
		e.fail("package", "the model uses the %s package, and only SBML core is read", match[1])
	}
	return match != nil
}

// flag reads a boolean attribute.
func (e *element) flag(name string, absent bool) bool {
	switch word := e.attr(name); word {
	case "":
		return absent
	case "true", "1":
		return true
	case "false", "0":
	default:
		e.fail(invalid, "%s is %q, want true or false", name, word)
	}
	return false
}

var double = regexp.MustCompile(`^[-+]?((\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|(?i:inf|nan))$`)

// number reads an XML Schema double.
func (e *element) number(text string) float64 {
	text = strings.TrimSpace(text)
	v, err := strconv.ParseFloat(text, 64)
	parsed := err == nil || errors.Is(err, strconv.ErrRange) // too large is INF
	if !parsed || !double.MatchString(text) {
		e.fail(invalid, "%q is not a number", text)
	}
	return v
}

var sid = regexp.MustCompile(`^[A-Za-z_]\w*$`)

// id returns the id that the element must have.
func (e *element) id() string {
	id := e.attr("id")
	if !sid.MatchString(id) {
		e.fail(invalid, "<%s> has the id %q; an id is an ASCII letter or _, then letters, digits and _", e.name, id)
	}
	return id
}

// title names the element in a message.
func (e *element) title() string { return strings.TrimSpace(e.name + " " + e.attr("id")) }
