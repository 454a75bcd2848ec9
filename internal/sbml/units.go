package sbml

import (
	"cmp"
	"math"
	"strings"

	"epirepro/internal/printed"
)

// Units are labels: SBML converts nothing, so neither does the import.

// timeUnits gives the length in seconds of each unit of time that has a name.
var timeUnits = map[string]float64{"second": 1, "minute": 60, "hour": 3600, "day": 86400, "week": 604800, "month": 2629800, "year": 31557600}

func (m *network) readUnits() {
	m.units = map[string]string{}
	for _, definition := range m.from.all("listOfUnitDefinitions", "unitDefinition") {
		var above, below []string
		for _, e := range definition.all("listOfUnits", "unit") {
			read := func(name, absent string) float64 { return e.number(cmp.Or(e.attr(name), absent)) }
			name, exponent := unitName(e.attr("kind"), read("multiplier", "1")*math.Pow(10, read("scale", "0"))), read("exponent", "1")
			if name == "dimensionless" || exponent == 0 {
				continue
			}
			if math.Abs(exponent) != 1 {
				name += "^" + printed.Format(math.Abs(exponent), 6)
			}
			if exponent > 0 {
				above = append(above, name)
			} else {
				below = append(below, "/"+name)
			}
		}
		text := cmp.Or(strings.Join(above, " "), "1") + strings.Join(below, "")
		if text == "1" {
			text = "dimensionless"
		}
		m.units[definition.attr("id")] = text
	}
}

func unitName(kind string, factor float64) string {
	factor = printed.Round(factor, 12)
	for name, seconds := range timeUnits {
		if kind == "second" && math.Abs(factor/seconds-1) < sameUnit {
			return name
		}
	}
	if prefix, ok := map[float64]string{1e3: "kilo", 1: "", 1e-2: "centi", 1e-3: "milli", 1e-6: "micro", 1e-9: "nano", 1e-12: "pico"}[factor]; ok {
		return prefix + kind
	}
	return "(" + printed.Format(factor, 12) + " " + kind + ")"
}

// unit spells out a defined unit; any other is a base unit and its own name.
func (m *network) unit(id string) string { return oneLine(cmp.Or(m.units[id], id)) }

// modelUnit returns the unit that the model declares for a quantity such as time, or "".
func (m *network) modelUnit(quantity string) string {
	if m.level2 {
		return oneLine(m.units[quantity])
	}
	return m.unit(m.from.attr(quantity + "Units"))
}

func (m *network) sizeUnit(compartment *element) string {
	quantity := map[string]string{"": "volume", "3": "volume", "2": "area", "1": "length"}[compartment.attr("spatialDimensions")]
	return cmp.Or(m.unit(compartment.attr("units")), m.modelUnit(quantity))
}

func (m *network) substanceUnit(species *element) string {
	return cmp.Or(m.unit(species.attr("substanceUnits")), m.modelUnit("substance"))
}

func (m *network) speciesUnit(s *symbol) string {
	substance := m.substanceUnit(s.from)
	switch c := s.compartment; {
	case c == nil || c.unit == "dimensionless":
		return substance
	case substance == "" || c.unit == "":
		return ""
	case strings.ContainsAny(c.unit, " /"):
		return substance + "/(" + c.unit + ")"
	}
	return substance + "/" + s.compartment.unit
}

// sameUnit is the relative difference within which two lengths of time are one: a year may be 365 days or 365.25.
const sameUnit = 1e-3
