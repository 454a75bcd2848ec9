// Dist builds report for each platform, and packs it with its licence and manual.
//
// Run it from the top of the repository: go run ./internal/dist DIR OS-ARCH...
package main

import (
	"crypto/sha256"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"epirepro/internal/pack"
)

// shipped matches the files that go beside the binary.
var shipped = []string{"LICENSE", "CREDITS", "README.md", "docs/*.*", "schema/spec.schema.json"}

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
	build.Env, build.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+goos, "GOARCH="+goarch), os.Stderr
	if err := build.Run(); err != nil {
		return "", err
	}

	files := []pack.File{{Name: name + "/" + binary, Mode: 0o755, Read: reader(filepath.Join(scratch, binary))}}
	for _, pattern := range shipped {
		paths, _ := filepath.Glob(pattern)
		if paths == nil {
			return "", fmt.Errorf("no file matches %s", pattern)
		}
		for _, path := range paths {
			files = append(files, pack.File{Name: name + "/" + filepath.ToSlash(path), Mode: 0o644, Read: reader(path)})
		}
	}
	path := filepath.Join(dir, name+ext)
	return path, pack.Write(path, files)
}

func reader(path string) func() ([]byte, error) {
	return func() ([]byte, error) { return os.ReadFile(path) }
}
