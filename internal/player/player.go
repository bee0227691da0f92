// Package player has the markup, styles and scripts that draw an execution in a
// browser. The report page and the explorer are both built on it.
package player

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io/fs"
	"strings"
)

//go:embed panes.html player.css *.js
var shared embed.FS

// Assets are what a page's template puts into its head and at its end.
type Assets struct {
	Styles template.CSS
	Script template.JS
	// Policy is a content security policy that allows these two and nothing else.
	Policy string
}

// Load parses a page's own page.html, which may use the template "panes", and
// adds the page's own styles and scripts to the shared ones. Scripts are joined
// in the order of their names.
//
//nolint:gosec // The styles and scripts are ours.
func Load(own fs.FS, funcs template.FuncMap) (*template.Template, Assets, error) {
	page, err := template.New("page.html").Funcs(funcs).ParseFS(own, "page.html")
	if err != nil {
		return nil, Assets{}, err
	}
	page, err = page.ParseFS(shared, "panes.html")
	if err != nil {
		return nil, Assets{}, err
	}
	styles, err := join("*.css", shared, own)
	if err != nil {
		return nil, Assets{}, err
	}
	script, err := join("*.js", shared, own)
	if err != nil {
		return nil, Assets{}, err
	}
	script = "\"use strict\";\n" + script
	const policy = "default-src 'none'; img-src data:; style-src %s; script-src %s"
	return page, Assets{
		Styles: template.CSS(styles),
		Script: template.JS(script),
		Policy: fmt.Sprintf(policy, digest(styles), digest(script)),
	}, nil
}

func join(pattern string, folders ...fs.FS) (string, error) {
	var joined strings.Builder
	for _, folder := range folders {
		names, err := fs.Glob(folder, pattern)
		if err != nil {
			return "", err
		}
		for _, name := range names {
			content, err := fs.ReadFile(folder, name)
			if err != nil {
				return "", err
			}
			joined.Write(content)
		}
	}
	// A checkout on Windows may have \r\n at the ends of lines. A browser turns those
	// into \n before it takes the digest, so ours must be taken of the same text.
	return strings.ReplaceAll(joined.String(), "\r\n", "\n"), nil
}

// digest lets a policy allow this one script or style sheet and no other.
func digest(source string) string {
	sum := sha256.Sum256([]byte(source))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
