package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"epirepro/internal/model"
	"epirepro/internal/sbml"
	"epirepro/internal/spec"
)

type verdict int

const (
	pass    verdict = iota
	refused         // a user would get an error, not a table
	wrong
)

type outcome struct {
	verdict       verdict
	cause, detail string
}

func refusal(name string, err error) outcome {
	if fault := (*sbml.Error)(nil); errors.As(err, &fault) {
		return outcome{refused, fault.Cause, err.Error()}
	}
	return outcome{refused, "the run stops with an error", name + ": " + err.Error()}
}

// simulate does what `report import` and then `report simulate` do.
func simulate(name string, document []byte, times []float64, columns []string) ([]byte, error) {
	text, err := sbml.Import(name, bytes.NewReader(document))
	if err != nil {
		return nil, err
	}
	s, err := spec.Parse("imported.yaml", text)
	if err != nil {
		return nil, err
	}
	var table bytes.Buffer
	err = model.Compile(s, s.Scenarios[0]).WriteCSV(context.Background(), &table, times, columns)
	return table.Bytes(), err
}

func runModel(name string, document []byte) outcome {
	if _, err := simulate(name, document, model.Grid(365, 365), nil); err != nil {
		return refusal(name, err)
	}
	return outcome{}
}

// settings holds the `key: value` lines of a case.
type settings map[string]string

func (s settings) number(key string) float64 { return number(s[key]) }

func (s settings) list(key string) []string {
	return strings.Fields(strings.ReplaceAll(s[key], ",", " "))
}

func number(text string) float64 {
	v, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil {
		return math.NaN()
	}
	return v
}

func runCase(name string, document, settingsFile, results []byte) outcome {
	s := settings{}
	for line := range strings.Lines(string(settingsFile)) {
		key, value, _ := strings.Cut(line, ":")
		s[strings.TrimSpace(key)] = value
	}
	// Flux-balance cases have no time course; the import still gets to refuse them.
	times := []float64{0, 1}
	if s.number("steps") >= 1 {
		times = model.Grid(s.number("duration"), int(s.number("steps")))
		for k := range times {
			times[k] += s.number("start")
		}
	}
	got, err := simulate(name, document, times, columns(document, s))
	if err != nil {
		return refusal(name, err)
	}
	if err := compare(got, results, s); err != nil {
		return outcome{verdict: wrong, detail: name + ": " + err.Error()}
	}
	return outcome{}
}

// columns converts between amounts and concentrations where a case asks for the other one. It
// reads the file for itself, so that it does not share a mistake with the import.
func columns(document []byte, s settings) []string {
	var m struct {
		Species []struct {
			ID          string `xml:"id,attr"`
			Compartment string `xml:"compartment,attr"`
			IsAmount    bool   `xml:"hasOnlySubstanceUnits,attr"`
		} `xml:"model>listOfSpecies>species"`
	}
	_ = xml.Unmarshal(document, &m) // the import reports a malformed file
	list := s.list("variables")
	for _, species := range m.Species {
		switch i := slices.Index(list, species.ID); {
		case i < 0:
		case !species.IsAmount && slices.Contains(s.list("amount"), species.ID):
			list[i] += "*" + species.Compartment
		case species.IsAmount && slices.Contains(s.list("concentration"), species.ID):
			list[i] += "/" + species.Compartment
		}
	}
	return list
}

// compare applies the suite's rule to every point: |want - got| <= absolute + relative*|want|.
func compare(gotCSV, wantCSV []byte, s settings) error {
	got, gotErr := csv.NewReader(bytes.NewReader(gotCSV)).ReadAll()
	want, wantErr := csv.NewReader(bytes.NewReader(wantCSV)).ReadAll()
	if err := errors.Join(gotErr, wantErr); err != nil {
		return err
	}
	if len(got) != len(want) || len(got[0]) != len(want[0]) {
		return errors.New("the results have another shape than the settings ask for")
	}
	for k := 1; k < len(want); k++ {
		for i := 1; i < len(want[k]); i++ {
			w := number(want[k][i])
			if math.IsInf(w, 0) || !(math.Abs(w-number(got[k][i])) <= s.number("absolute")+s.number("relative")*math.Abs(w)) {
				return fmt.Errorf("%s at time %s is %s, want %s", got[0][i], got[k][0], got[k][i], want[k][i])
			}
		}
	}
	return nil
}
