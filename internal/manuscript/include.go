package manuscript

import (
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"

	"epirepro/internal/spec/document"
)

func (x *expander) input(c *cursor, depth int) error {
	c.skipSpace()
	var name string
	if strings.HasPrefix(c.rest(), "{") {
		name = strings.TrimSpace(c.argument())
	} else {
		name = c.upTo(" \n\\")
	}
	if !fs.ValidPath(path.Clean(name)) {
		x.gap("%s is outside the source's folder, and was not read", name)
		return nil
	}
	found, err := x.include(name+".tex", depth)
	if !found {
		found, err = x.include(name, depth)
	}
	if !found {
		x.gap("%s is not a file in the source's folder, and was not read", name)
	}
	return err
}

// ownPackages reads the macros of the packages that lie beside the source.
func (x *expander) ownPackages(c *cursor, depth int) error {
	c.option()
	for name := range strings.SplitSeq(c.argument(), ",") {
		if _, err := x.include(strings.TrimSpace(name)+".sty", depth); err != nil {
			return err
		}
	}
	return nil
}

func (x *expander) include(name string, depth int) (found bool, err error) {
	if x.folder == nil {
		return false, nil
	}
	file, err := x.folder.Open(path.Clean(name))
	if err != nil {
		return false, nil
	}
	data, err := io.ReadAll(io.LimitReader(file, maxText+1))
	file.Close()
	x.inputs++
	x.work += len(data)
	switch {
	case err != nil:
		return false, nil
	case len(data) > maxText:
		return true, errTooLong
	case x.inputs > maxInputs:
		return true, fmt.Errorf("including %s passes the limit of %d files; it may include itself", name, maxInputs)
	}
	return true, x.expand(withoutComments(document.Decode(data))+"\n", depth+1)
}
