// Package starter has the files that cocheck init writes.
package starter

import (
	_ "embed"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

const (
	ScriptName = "election.star"
	SuiteName  = "cocheck.toml"
)

var (
	//go:embed election.star
	script string
	//go:embed cocheck.toml
	suite string
)

// Write creates both files or neither, and returns their paths.
func Write(folder string) ([]string, error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	scriptPath, suitePath := filepath.Join(folder, ScriptName), filepath.Join(folder, SuiteName)
	if err := create(scriptPath, script); err != nil {
		return nil, err
	}
	if err := create(suitePath, suite); err != nil {
		return nil, errors.Join(err, os.Remove(scriptPath))
	}
	return []string{scriptPath, suitePath}, nil
}

func create(path, content string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, os.ErrExist) {
		return fmt.Errorf("%s already exists, so nothing was written: name another folder, as in cocheck init new",
			path)
	}
	if err != nil {
		return err
	}
	_, err = file.WriteString(content)
	err = errors.Join(err, file.Close())
	if err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}
