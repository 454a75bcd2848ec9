package batch

import (
	"io/fs"

	"epirepro/internal/archive"
)

// InputPaths returns the paths of the files that the spec names, whether or not they exist and
// the spec is valid.
func (src Source) InputPaths() []string {
	inputs, onDisk := src.folder.(archive.Inputs)
	if !onDisk {
		return nil
	}
	recorder := &recordingFolder{Inputs: inputs}
	src.folder = recorder
	guarded(src.File, func() error { // the errors are for a build to report
		_, err := src.Load()
		return err
	})
	return recorder.paths
}

// A recordingFolder notes which files it is asked for.
type recordingFolder struct {
	archive.Inputs
	paths []string
}

func (f *recordingFolder) Open(name string) (fs.File, error) {
	f.paths = append(f.paths, f.Path(name))
	return f.Inputs.Open(name)
}
