// Package templates embeds the Markdown templates of the reports, the HTML shell and its style sheet.
package templates

import "embed"

// Files holds the templates, each under the name by which a user's file overrides it.
//
//go:embed *.tmpl *.css
var Files embed.FS
