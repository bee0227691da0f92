// Command style checks the rules of plain code that golangci-lint has no linter for.
//
//	go run ./.ci/style [FILE OR FOLDER...]
//
// It prints one line for each place that breaks a rule, and then exits with 1.
package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

func main() {
	roots := os.Args[1:]
	if len(roots) == 0 {
		roots = []string{"."}
	}
	found := 0
	for _, root := range roots {
		faults, err := checkTree(root)
		if err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(2)
		}
		for _, fault := range faults {
			fmt.Println(fault)
		}
		found += len(faults)
	}
	if found > 0 {
		os.Exit(1)
	}
}

func checkTree(root string) ([]string, error) {
	var faults []string
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		// In a linked worktree .git is a file, and SkipDir would then skip all that comes after it.
		if entry.IsDir() && (entry.Name() == "node_modules" || entry.Name() == ".git") {
			return filepath.SkipDir
		}
		if !strings.HasSuffix(path, ".go") {
			return nil
		}
		source, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		inFile, err := checkSource(path, string(source))
		faults = append(faults, inFile...)
		return err
	})
	return faults, err
}
