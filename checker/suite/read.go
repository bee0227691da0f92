package suite

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/internal/optionerr"
	"github.com/cocheck/cocheck/internal/options"
	"github.com/cocheck/cocheck/internal/parse"
	"github.com/cocheck/cocheck/internal/parse/tomlfile"
	"github.com/cocheck/cocheck/model/text"
	"github.com/cocheck/cocheck/results"
)

const (
	maxFileBytes = 1 << 20
	fileFormat   = "1"
)

// Read loads a suite and all that it names. Whatever is wrong with it is
// reported here, with file and line, before anything runs.
func Read(path string, load Loader) (*Suite, error) {
	content, err := text.ReadFile(path, maxFileBytes)
	if err != nil {
		return nil, err
	}
	s := &Suite{path: path, Reads: []string{path}}
	err = s.addCases(content, load)
	if located, ok := errors.AsType[*tomlfile.Error](err); ok {
		return nil, fmt.Errorf("%s:%d: %w", path, located.Line, err)
	}
	if err == nil && len(s.cases) == 0 {
		err = errors.New("there is nothing to run: add a [[check]], a [[sweep]] or a [[hunt]]")
	}
	if err == nil {
		err = checkWrites(s.Reads, s.Writes)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return s, nil
}

// at places an error on a line. It names options as flags, since those are the file's keys.
func at(line int, err error) error {
	return &tomlfile.Error{Line: line, Message: optionerr.WithFlags(err)}
}

func (s *Suite) addCases(content string, load Loader) error {
	all, err := tomlfile.Read(content)
	if err != nil {
		return err
	}
	for _, entry := range all[0].Entries {
		if !text.SameName(entry.Key, "format") {
			err := fmt.Errorf("unknown key %.40q outside a table: put it below a [[check]] or a [[sweep]]", entry.Key)
			return at(entry.Line, err)
		}
		if entry.Value.Text != fileFormat {
			err := fmt.Errorf("this cocheck reads format %s, not %.40s: install a newer one",
				fileFormat, entry.Value.Text)
			return at(entry.Line, err)
		}
	}
	for _, section := range all[1:] {
		c, err := readCase(section, filepath.Dir(s.path), load)
		if err != nil {
			return err
		}
		s.cases = append(s.cases, c)
		s.Reads = append(s.Reads, c.job.Reads...)
		s.Writes = append(s.Writes, c.job.Writes...)
	}
	return nil
}

func readCase(section tomlfile.Section, folder string, load Loader) (*testCase, error) {
	kinds := []string{string(results.KindCheck), string(results.KindSweep), string(results.KindHunt)}
	kind, err := parse.Choice("table", section.Name, kinds)
	if err != nil {
		return nil, at(section.Line, err)
	}
	c := &testCase{kind: results.Kind(kind), line: section.Line, job: Job{values: options.Values{Folder: folder}}}
	lines := map[string]int{}
	var title []string
	for _, entry := range section.Entries {
		key, err := parse.Choice("key", entry.Key, c.keys())
		if err == nil && lines[key] != 0 && entry.Field == "" {
			err = fmt.Errorf("%s is already set on line %d", key, lines[key])
		}
		if err != nil {
			return nil, at(entry.Line, err)
		}
		if err := c.set(key, entry); err != nil {
			return nil, at(entry.Line, fmt.Errorf("%s: %w", key, err))
		}
		lines[key] = entry.Line
		title = append(title, asFlag(key, entry)...)
	}
	if c.job.Name == "" {
		c.job.Name = strings.Join(slices.Concat([]string{kind, c.job.algorithm}, title), " ")
	}
	if err := c.prepare(load); err != nil {
		if faulty, ok := errors.AsType[keyError](err); ok && lines[faulty.key] != 0 {
			return nil, at(lines[faulty.key], err)
		}
		return nil, at(section.Line, err)
	}
	return c, nil
}

func (c *testCase) keys() []string {
	keys := slices.DeleteFunc(options.Of(string(c.kind)), func(option *options.Option) bool { return !option.IsKey() })
	if c.kind == results.KindHunt {
		return append([]string{"name", "expect", "violates", "algorithm"}, options.Names(keys)...)
	}
	return append([]string{"name", "expect", "violates", minChance, maxChance, "algorithm"}, options.Names(keys)...)
}

func (c *testCase) set(key string, entry tomlfile.Entry) error {
	value := entry.Value
	switch {
	case key == minChance || key == maxChance:
		return c.addLimits(key, entry)
	case entry.Field != "" && (key == "param" || key == "vary"):
		return c.job.Set(key, entry.Field+"="+value.Text)
	case entry.Field != "":
		return errors.New("this takes a value, not a table")
	case key == "param" || key == "vary":
		for _, assignment := range value.Items {
			if err := c.job.Set(key, assignment); err != nil {
				return err
			}
		}
		return nil
	case key == "name":
		c.job.Name = value.Text
		return nil
	case key == "violates":
		names, err := parse.Names(value.Text)
		c.violates = names
		return err
	case key == "expect":
		verdicts := []string{string(c.pass()), string(results.Violated), string(results.Inconclusive)}
		verdict, err := parse.Choice("verdict", value.Text, verdicts)
		c.expect = results.Verdict(verdict)
		return err
	}
	return c.job.Set(key, value.Text)
}

// asFlag spells an entry for a case's default name, if it says what is checked.
func asFlag(key string, entry tomlfile.Entry) []string {
	on, _ := parse.Switch(entry.Value.Text)
	option := options.Find(key)
	switch {
	case option == nil || option.Role != options.Problem || option.IsSwitch() && !on:
		return nil
	case option.IsSwitch():
		return []string{"--" + key}
	case entry.Field != "":
		return []string{"--" + key, entry.Field + "=" + entry.Value.Text}
	}
	return []string{"--" + key, strings.Join(entry.Value.Items, ",")}
}

func (c *testCase) prepare(load Loader) error {
	if err := c.job.Prepare(c.kind, load); err != nil {
		return err
	}
	if err := c.settleExpectation(); err != nil {
		return inKey("violates", err)
	}
	if err := c.settleLimits(); err != nil {
		return err
	}
	// A search under a cancelled context explores nothing, but still refuses bad bounds and options.
	ended, cancel := context.WithCancel(context.Background())
	cancel()
	storeless := c.job.Options
	storeless.Store = ""
	_, err := c.search(ended, storeless)
	return err
}
