package batch

import (
	"context"
	"errors"
	"io/fs"
	"strings"
	"testing"

	"epirepro/internal/result"
	"epirepro/internal/spec"
)

func decays(ids ...string) []Source {
	var sources []Source
	for _, id := range ids {
		sources = append(sources, Source{ID: id, File: "dir/" + id + ".yaml", read: func() ([]byte, error) {
			return []byte("spec: 1\nmodel: {equations: {x: -x}}"), nil
		}})
	}
	return sources
}

func TestPanicIsOnePapersError(t *testing.T) {
	errs, err := Examine(t.Context(), decays("a", "b", "c"), Options{}, func(_ int, s *spec.Spec, _ *result.Report) error {
		if s.ID == "b" {
			panic("oops")
		}
		return nil
	})
	if err != nil || errs[0] != nil || errs[2] != nil || !errors.Is(errs[1], errInternal) || !strings.HasPrefix(errs[1].Error(), "dir/b.yaml: ") {
		t.Errorf("got %v, %v", errs, err)
	}
}

func TestStopping(t *testing.T) {
	sources := decays(strings.Split("abcdefghijklmnop", "")...)
	_, err := Examine(t.Context(), sources, Options{}, func(int, *spec.Spec, *result.Report) error { return Fatal{fs.ErrPermission} })
	if err != fs.ErrPermission {
		t.Errorf("after a fatal error, got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	_, err = Examine(ctx, sources, Options{}, func(int, *spec.Spec, *result.Report) error { cancel(); return nil })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("after an interrupt, got %v", err)
	}
}

func TestAnInterruptDoesNotWaitForTheWork(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := Examine(ctx, decays("a"), Options{}, func(int, *spec.Spec, *result.Report) error {
		cancel()
		<-t.Context().Done() // as a computation that heeds nothing
		return nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAFilesNameStaysOnOneLine(t *testing.T) {
	const name = "a\n::error::forged\r##[error].yaml"
	_, missing := One(name).Load()
	for _, err := range []error{missing, spec.Errors{{File: name, Message: "bad"}}, spec.Errors{{File: "::error::x"}}} {
		got := Complaint(err)
		if strings.ContainsAny(got, "\r\n") || strings.Contains(got, "##[") || strings.HasPrefix(got, "::") {
			t.Errorf("got %q", got)
		}
	}
}

func TestCollisions(t *testing.T) {
	sources := distinct(decays("caf\u00e9", "z", "Cafe\u0301", "z"))
	if len(sources) != 2 {
		t.Fatalf("got %v, want two sources", sources)
	}
	if _, err := sources[0].Load(); !errors.Is(err, errCollision) || strings.Contains(Brief(err), "dir/") {
		t.Errorf("got %v, want a collision", err)
	}
	if _, err := sources[1].Load(); err != nil {
		t.Errorf("one file named twice: %v", err)
	}
}
