// Package diff compares results by value, so that two processors' rounding does not count.
package diff

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"epirepro/internal/archive"
	"epirepro/internal/batch"
	"epirepro/internal/paper"
	"epirepro/internal/result"
	"epirepro/internal/spec"
	"epirepro/internal/version"
)

// A Paper lists what changed in one paper, a line for each thing.
type Paper struct {
	ID       string
	Releases Releases
	Changes  []string
}

// Paths compares two output folders, or the results of two papers. A paper is named by its
// results.json or by the folder that holds it. Papers that have not changed are left out.
func Paths(before, after string) ([]Paper, error) {
	paths := []string{before, after}
	folders := 0
	for i, path := range paths {
		info, err := os.Stat(path)
		if err != nil {
			return nil, err
		}
		if _, err := os.Stat(filepath.Join(path, archive.ResultsFile)); err == nil && !archive.HasManifest(path) {
			paths[i] = filepath.Join(path, archive.ResultsFile)
		} else if info.IsDir() {
			folders++
		}
	}
	switch folders {
	case 0:
		return files(paths[0], paths[1])
	case 2:
		return archives(before, after)
	}
	return nil, fmt.Errorf("%s and %s are not of one kind; give two output folders, or two %s", before, after, archive.ResultsFile)
}

func files(before, after string) ([]Paper, error) {
	var results [2]object
	var writers [2]string
	for i, name := range []string{before, after} {
		data, err := os.ReadFile(name)
		if err != nil {
			return nil, err
		}
		results[i], err = decode(name, data)
		if err != nil {
			return nil, err
		}
		manifest, id := archive.Around(name)
		writers[i] = manifest.ReleaseOf(id, data)
	}
	releases := Releases{writers[0], writers[1]}
	id := results[1]["id"].(string)
	return changed([]Paper{{id, releases, compare(results[0], results[1], releases)}}), nil
}

func archives(beforeDir, afterDir string) ([]Paper, error) {
	before, err := archive.Open(beforeDir)
	if err != nil {
		return nil, err
	}
	defer before.Close()
	after, err := archive.Open(afterDir)
	if err != nil {
		return nil, err
	}
	defer after.Close()

	var papers []Paper
	for _, p := range before.Papers {
		if !after.Lists(p.ID) {
			papers = append(papers, Paper{ID: p.ID, Changes: []string{"paper removed"}})
		}
	}
	for _, p := range after.Papers {
		if !before.Lists(p.ID) {
			papers = append(papers, Paper{ID: p.ID, Changes: []string{"paper added"}})
			continue
		}
		was, wasBy, err := stored(before, p.ID)
		if err != nil {
			return nil, err
		}
		is, isBy, err := stored(after, p.ID)
		if err != nil {
			return nil, err
		}
		releases := Releases{wasBy, isBy}
		papers = append(papers, Paper{p.ID, releases, compare(was, is, releases)})
	}
	return changed(papers), nil
}

// Recompute compares an archive's results with those that its own specs give now. It also returns
// an error for each paper that it could not compare. Progress is as in batch.Options.
func Recompute(ctx context.Context, a *archive.Archive, progress func(done, total int, doing string)) ([]Paper, []error, error) {
	sources := batch.Archived(a)
	papers := make([]Paper, len(sources))
	errs, err := batch.Examine(ctx, sources, batch.Options{Depth: paper.NoFigures, Progress: progress}, func(i int, s *spec.Spec, rep *result.Report) error {
		was, wasBy, err := stored(a, s.ID)
		if err != nil {
			return err
		}
		data, err := rep.JSON()
		if err != nil {
			return err
		}
		is, err := decode(s.File, data)
		if err != nil {
			return err
		}
		releases := Releases{wasBy, version.String()}
		papers[i] = Paper{s.ID, releases, compare(was, is, releases)}
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	return changed(papers), slices.DeleteFunc(errs, func(err error) bool { return err == nil }), nil
}

func changed(papers []Paper) []Paper {
	return slices.DeleteFunc(papers, func(p Paper) bool { return len(p.Changes) == 0 })
}

// stored returns a paper's results in an archive, and the release that wrote them.
func stored(a *archive.Archive, id string) (results object, release string, err error) {
	name := id + "/" + archive.ResultsFile
	data, err := a.ReadFile(name)
	if err != nil {
		return nil, "", err
	}
	results, err = decode(a.Path(name), data)
	return results, a.ReleaseOf(id, data), err
}

// decode reads results as plain JSON, so that fields this version does not know are compared too.
func decode(name string, data []byte) (object, error) {
	var results object
	if err := archive.Decode(data, result.Format, &results); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	_, hasID := results["id"].(string)
	if _, hasClaims := results["claims"]; !hasID || !hasClaims {
		return nil, fmt.Errorf("%s does not hold a paper's results", name)
	}
	return results, nil
}
