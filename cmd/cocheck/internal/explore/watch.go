package explore

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cocheck/cocheck/internal/optionerr"
	"github.com/cocheck/cocheck/model/text"
)

// A mistake is why the script on disk does not load.
type mistake struct {
	Message string `json:"message"`
	// Path, Line and Lines are set if the message names a line of a script that was loaded.
	Path  string   `json:"path,omitempty"`
	Line  int      `json:"line,omitempty"`
	Lines []string `json:"lines,omitempty"`
}

// A stamp changes when its file does.
type stamp struct {
	path           string
	size, modified int64
}

// watch reloads the subject whenever one of its files changes. It polls, which
// also works on network drives and with editors that save by renaming.
func (s *Session) watch(ctx context.Context) {
	ticker := time.NewTicker(250 * time.Millisecond)
	defer ticker.Stop()
	var seen []stamp
	for tick := 0; ; tick++ {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		s.mutex.Lock()
		files := s.subject.files
		broken := s.mistake != nil
		s.mutex.Unlock()
		now := stampsOf(files)
		// A load error may be cured in a file that has never loaded, and so is not watched.
		// A broken script is therefore tried again every second.
		retry := broken && tick%4 == 0
		if !slices.Equal(now, seen) || retry {
			seen = now
			s.reload()
		}
	}
}

// isPipe reports whether a path names something that cannot be read again.
func isPipe(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular()
}

func stampsOf(files []string) []stamp {
	stamps := make([]stamp, len(files))
	for i, path := range files {
		stamps[i].path = path
		if info, err := os.Stat(path); err == nil {
			stamps[i].size = info.Size()
			stamps[i].modified = info.ModTime().UnixNano()
		}
	}
	return stamps
}

// reload reads the subject's files again, and turns to what they now say.
func (s *Session) reload() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	next, err := s.launch.load(s.subject.settings)
	if err == nil && !next.sameAs(s.subject) {
		err = s.adopt(next)
	}
	if err != nil {
		s.mistake = s.subject.locate(err)
		s.announce()
	} else if s.mistake != nil {
		s.mistake = nil
		s.announce()
	}
}

var leadingPlace = regexp.MustCompile(`^(.+?):(\d{1,9}):`)

// locate adds to a load error the text of the script that it names.
func (s *subject) locate(err error) *mistake {
	const largestScript = 256 << 10
	found := &mistake{Message: optionerr.WithFlags(err)}
	match := leadingPlace.FindStringSubmatch(found.Message)
	for _, file := range s.Algorithm.Files {
		path := filepath.Join(filepath.Dir(s.Algorithm.Name), filepath.FromSlash(file.Path))
		if match == nil || filepath.Clean(match[1]) != path {
			continue
		}
		content, err := text.ReadFile(path, largestScript)
		if err == nil {
			found.Path = file.Path
			found.Line, _ = strconv.Atoi(match[2])
			found.Lines = strings.Split(strings.NewReplacer("\r\n", "\n", "\t", "    ").Replace(content), "\n")
		}
	}
	return found
}
