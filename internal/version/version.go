// Package version names this build of the program, and the libraries that shape its output.
package version

import (
	"runtime"
	"runtime/debug"
	"slices"
)

// Release is the version of the source.
const Release = "0.2.0"

// String returns the release, with the commit if the binary was built from a clone.
func String() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return Release
	}
	return describe(info.Settings)
}

// commitDigits is how much of a commit's hash is shown, as in Go's own pseudo-versions.
const commitDigits = 12

func describe(settings []debug.BuildSetting) string {
	commit, dirty := "", ""
	for _, s := range settings {
		switch {
		case s.Key == "vcs.revision":
			commit = "+" + s.Value[:min(commitDigits, len(s.Value))]
		case s.Key == "vcs.modified" && s.Value == "true":
			dirty = ".dirty"
		}
	}
	if commit == "" {
		return Release
	}
	return Release + commit + dirty
}

var libraries = []string{"gonum.org/v1/gonum", "gonum.org/v1/plot", "github.com/yuin/goldmark", "gopkg.in/yaml.v3"}

// All returns the versions of report, Go and the main libraries, by name.
func All() map[string]string {
	versions := map[string]string{"report": String(), "go": runtime.Version()}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range info.Deps {
			if slices.Contains(libraries, module.Path) {
				versions[module.Path] = module.Version
			}
		}
	}
	return versions
}
