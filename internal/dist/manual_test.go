package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const repository = "../.."

func TestTheManualIsWhole(t *testing.T) {
	files, err := manual(os.DirFS(repository))
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"LICENSE", "docs/report.png", "templates/report.md.tmpl", "templates/style.css", ".github/workflows/reports.yml"} {
		if len(files[name]) == 0 {
			t.Errorf("%s is not shipped", name)
		}
	}
	if files["templates/templates.go"] != nil {
		t.Error("Go source is shipped")
	}
	if page := string(files["docs/templates.md"]); !strings.Contains(page, "](../templates)") || strings.Contains(page, "](../internal") {
		t.Errorf("want the link to the templates, and none into the source:\n%s", page)
	}
}

func TestOnlyDeadLinksGo(t *testing.T) {
	const live = "[a](b.md#c) [d](#e) [f](https://example.org/g) ![h](b.md) `S[i](t)` "
	got := withoutDeadLinks("docs/a.md", []byte(live+"[code](../internal/x#y)"), func(name string) bool { return name == "docs/b.md" })
	if string(got) != live+"code" {
		t.Errorf("got %s", got)
	}
}

// Git for Windows sets core.autocrlf, which turns line ends into CRLF unless .gitattributes forbids it.
func TestAWindowsCheckoutKeepsEveryByte(t *testing.T) {
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip("no git on PATH")
	}
	attributes, err := os.ReadFile(repository + "/.gitattributes")
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	files := map[string]string{".gitattributes": string(attributes), "a.yaml": "spec: 1\n", "a.md.tmpl": "# A\n", "a.csv": "1\r\n2\r\n"}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for _, command := range []string{"init", "add .", "checkout-index --all --prefix=copy/"} {
		git := exec.Command("git", strings.Fields("-c core.autocrlf=true "+command)...)
		git.Dir, git.Env = dir, []string{"HOME=" + dir} // so that a hook's GIT_DIR does not reach it
		if output, err := git.CombinedOutput(); err != nil {
			t.Fatalf("git %s: %v\n%s", command, err, output)
		}
	}
	for name, want := range files {
		if got, _ := os.ReadFile(filepath.Join(dir, "copy", name)); string(got) != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestBenchSaysWhichPackagesItLacks(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("no bash on PATH")
	}
	bench := exec.Command("bash", repository+"/bench/run.sh")
	bench.Env = append(os.Environ(), "PYTHON=false") // a Python that can import nothing
	output, err := bench.CombinedOutput()
	if err == nil || !strings.Contains(string(output), "python3-scipy") {
		t.Errorf("got %v and:\n%s", err, output)
	}
}
