// Conformance scores the SBML import on cases of the SBML Test Suite and on other SBML files:
//
//	go run ./internal/sbml/conformance DIR
//
// DIR is searched for .xml files, inside .tar.gz archives too. A file with a settings file and
// results beside it is a test case; any other only has to import and run. The exit status is 1 if
// any number is wrong.
package main

import (
	"archive/tar"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
)

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: conformance DIR")
		os.Exit(2)
	}
	switch wrong, err := score(os.DirFS(os.Args[1]), os.Stdout); {
	case err != nil:
		fmt.Fprintf(os.Stderr, "conformance: %s: %v\n", os.Args[1], err)
		os.Exit(2)
	case wrong > 0:
		os.Exit(1)
	}
}

var (
	wanted   = regexp.MustCompile(`(\.xml|-settings\.txt|-results\.csv)$`)
	caseFile = regexp.MustCompile(`^(.*)-sbml-l\dv\d\.xml$`)
)

// score prints the outcome of every file that does not pass, then the totals.
func score(dir fs.FS, w io.Writer) (wrongs int, err error) {
	files, err := collect(dir)
	if err != nil {
		return 0, err
	}
	cases, models := &tally{title: "test-suite cases"}, &tally{title: "models without reference results"}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if !strings.HasSuffix(name, ".xml") || strings.HasSuffix(name, "-sedml.xml") {
			continue
		}
		stem := caseFile.ReplaceAllString(name, "$1")
		if settings, results := files[stem+"-settings.txt"], files[stem+"-results.csv"]; settings != nil && results != nil {
			cases.add(w, runCase(path.Base(name), files[name], settings, results))
		} else {
			models.add(w, runModel(path.Base(name), files[name]))
		}
	}
	if cases.total+models.total == 0 {
		return 0, errors.New("there are no SBML files here")
	}
	cases.print(w)
	models.print(w)
	return cases.counts[wrong] + models.counts[wrong], nil
}

// collect reads the files that matter into memory, by path.
func collect(dir fs.FS) (map[string][]byte, error) {
	files := map[string][]byte{}
	return files, fs.WalkDir(dir, ".", func(name string, _ fs.DirEntry, err error) error {
		switch {
		case err != nil:
		case strings.HasSuffix(name, ".tar.gz"):
			err = unpack(dir, name, files)
		case wanted.MatchString(name):
			files[name], err = fs.ReadFile(dir, name)
		}
		return err
	})
}

func unpack(dir fs.FS, name string, files map[string][]byte) error {
	f, err := dir.Open(name)
	if err != nil {
		return err
	}
	defer f.Close()
	unzipped, err := gzip.NewReader(f)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	for archive := tar.NewReader(unzipped); ; {
		header, err := archive.Next()
		if err == nil && wanted.MatchString(header.Name) {
			files[path.Join(path.Dir(name), header.Name)], err = io.ReadAll(archive)
		}
		if err == io.EOF {
			return nil
		} else if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
}

type tally struct {
	title  string
	total  int
	counts [wrong + 1]int
	causes []string // of the refusals
}

func (t *tally) add(w io.Writer, o outcome) {
	t.total++
	t.counts[o.verdict]++
	switch o.verdict {
	case refused:
		t.causes = append(t.causes, o.cause)
		fmt.Fprintln(w, "refused", o.detail)
	case wrong:
		fmt.Fprintln(w, "WRONG  ", o.detail)
	}
}

func (t *tally) print(w io.Writer) {
	if t.total == 0 {
		return
	}
	fmt.Fprintf(w, "\n%d %s: %d pass (%.1f%%), %d refused, %d wrong\n",
		t.total, t.title, t.counts[pass], 100*float64(t.counts[pass])/float64(t.total), t.counts[refused], t.counts[wrong])
	counts := map[string]int{}
	for _, cause := range t.causes {
		counts[cause]++
	}
	for _, cause := range slices.Sorted(maps.Keys(counts)) {
		fmt.Fprintf(w, "%6d refused: %s\n", counts[cause], cause)
	}
}
