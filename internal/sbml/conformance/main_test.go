package main

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"errors"
	"strings"
	"testing"
	"testing/fstest"
)

func TestScore(t *testing.T) {
	const document = `<sbml level="3"><model><listOfCompartments><compartment id="c" size="2"/></listOfCompartments>
<listOfSpecies><species id="S" compartment="c" initialConcentration="3"/></listOfSpecies></model></sbml>`
	const settings = "start: 0\nduration: 1\nsteps: 1\nvariables: S\nabsolute: 0.001\nrelative: 0.01\namount: S\nconcentration:\n"
	cases := fstest.MapFS{}
	for name, c := range map[string]struct{ document, last string }{
		"1": {document, "6.06"},
		"2": {document, "6.07"},
		"3": {document, "INF"},
		"4": {strings.Replace(document, `level="3"`, `level="1"`, 1), "6"},
	} {
		cases[name+"-sbml-l3v2.xml"] = &fstest.MapFile{Data: []byte(c.document)}
		cases[name+"-settings.txt"] = &fstest.MapFile{Data: []byte(settings)}
		cases[name+"-results.csv"] = &fstest.MapFile{Data: []byte("time,S\n0,6\n1," + c.last + "\n")}
	}
	var packed, out bytes.Buffer
	zipped := gzip.NewWriter(&packed)
	archive := tar.NewWriter(zipped)
	if err := errors.Join(archive.AddFS(cases), archive.Close(), zipped.Close()); err != nil {
		t.Fatal(err)
	}
	wrongs, err := score(fstest.MapFS{"suite.tar.gz": {Data: packed.Bytes()}, "models/m.xml": {Data: []byte(document)}}, &out)
	if err != nil || wrongs != 2 {
		t.Errorf("got %d wrong and error %v, want 2 wrong", wrongs, err)
	}
	for _, want := range []string{"S*c at time 1 is 6, want 6.07", "4 test-suite cases: 1 pass (25.0%), 1 refused, 2 wrong", "1 refused: SBML level", "1 models without reference results: 1 pass"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("want %q in\n%s", want, &out)
		}
	}
	if _, err := score(fstest.MapFS{}, &out); err == nil {
		t.Error("an empty folder got a score")
	}
}
