// Package papers holds the specs that ship inside the binary.
package papers

import "embed"

// FS has one YAML file for each paper.
//
//go:embed *.yaml
var FS embed.FS
