package timeline

import (
	"path"
	"regexp"
	"strconv"
	"strings"

	"github.com/cocheck/cocheck/model"
)

// PathOf returns the path of one of a script's files as the user would type it. For the
// script algos/ring.star, the file lib/util.star is algos/lib/util.star.
func PathOf(script model.Source, file string) string {
	return path.Join(path.Dir(withSlashes(script.Name)), file)
}

func withSlashes(name string) string { return strings.ReplaceAll(name, `\`, "/") }

var leadingPlace = regexp.MustCompile(`^(.+?):(\d{1,9}):`)

// placeIn returns the place at the start of a run-time error such as "ring.star:12: …".
// A failed node has no local state, so nothing else says where it stands.
func placeIn(script model.Source, failure string) model.Position {
	match := leadingPlace.FindStringSubmatch(failure)
	if match == nil {
		return model.Position{}
	}
	named := path.Clean(withSlashes(match[1]))
	line, _ := strconv.Atoi(match[2]) // Nine digits always fit.
	for _, file := range script.Files {
		if PathOf(script, file.Path) == named {
			return model.Position{File: file.Path, Line: line}
		}
	}
	return model.Position{}
}
