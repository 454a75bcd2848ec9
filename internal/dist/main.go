// Dist builds report for each platform, and packs it with its licence and manual.
//
// Run it from the top of the repository: go run ./internal/dist DIR OS-ARCH...
package main

import (
	"crypto/sha256"
	"fmt"
	"log"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"epirepro/internal/pack"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) < 3 {
		log.Fatal("usage: dist DIR OS-ARCH...")
	}
	if err := release(os.Args[1], os.Args[2:]); err != nil {
		log.Fatal("dist: ", err)
	}
}

func release(dir string, platforms []string) error {
	var sums []byte
	for _, platform := range platforms {
		path, err := bundle(dir, platform)
		if err != nil {
			return fmt.Errorf("%s: %w", platform, err)
		}
		data, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(data), filepath.Base(path))
		fmt.Println(path)
	}
	return os.WriteFile(filepath.Join(dir, "SHA256SUMS"), sums, 0o666)
}

// bundle builds and packs one platform, and returns the path of its archive.
func bundle(dir, platform string) (string, error) {
	goos, goarch, _ := strings.Cut(platform, "-")
	name, binary, ext := "report-"+platform, "report", ".tar.gz"
	if goos == "windows" {
		binary, ext = "report.exe", ".zip"
	}
	scratch, err := os.MkdirTemp("", name)
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(scratch)
	build := exec.Command("go", "build", "-trimpath", "-ldflags=-s -w", "-o", filepath.Join(scratch, binary), "./cmd/report")
	build.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+goos, "GOARCH="+goarch)
	build.Stderr = os.Stderr
	if err := build.Run(); err != nil {
		return "", err
	}

	program := func() ([]byte, error) { return os.ReadFile(filepath.Join(scratch, binary)) }
	files := []pack.File{{Name: name + "/" + binary, Mode: 0o755, Read: program}}
	pages, err := manual(os.DirFS("."))
	if err != nil {
		return "", err
	}
	for _, page := range slices.Sorted(maps.Keys(pages)) {
		files = append(files, pack.File{Name: name + "/" + page, Mode: 0o644, Read: func() ([]byte, error) { return pages[page], nil }})
	}
	path := filepath.Join(dir, name+ext)
	return path, pack.Write(path, files)
}
