package main

import (
	"io/fs"
	"maps"
	"path"
	"regexp"
	"strings"
)

// shipped lists the files and folders that go beside the binary, less any Go source in them.
var shipped = []string{"LICENSE", "CREDITS", "README.md", "docs", "templates", "papers", "schema/spec.schema.json", ".github/workflows"}

// manual returns the content of the shipped files, by path.
func manual(repository fs.FS) (map[string][]byte, error) {
	files := map[string][]byte{}
	folders := map[string]bool{}
	for _, top := range shipped {
		err := fs.WalkDir(repository, top, func(name string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil:
			case entry.IsDir():
				folders[name] = true
			case path.Ext(name) != ".go" && !strings.HasPrefix(entry.Name(), "."):
				files[name], err = fs.ReadFile(repository, name)
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	isShipped := func(name string) bool { return files[name] != nil || folders[name] }
	for name, content := range maps.Clone(files) {
		if path.Ext(name) == ".md" {
			files[name] = withoutDeadLinks(name, content, isShipped)
		}
	}
	return files, nil
}

// localLink matches a Markdown link to another file. Its groups are the text and the path.
var localLink = regexp.MustCompile(`!?\[([^\[\]]*)\]\(([^():#\s]+)(?:#[^()]*)?\)`)

// withoutDeadLinks leaves only the text of a page's links into the source code.
func withoutDeadLinks(page string, content []byte, isShipped func(name string) bool) []byte {
	return localLink.ReplaceAllFunc(content, func(link []byte) []byte {
		parts := localLink.FindSubmatch(link)
		target := string(parts[2])
		isCode := !strings.ContainsAny(target, "/.") // such as S[i](t)
		if isCode || isShipped(path.Join(path.Dir(page), target)) {
			return link
		}
		return parts[1]
	})
}
