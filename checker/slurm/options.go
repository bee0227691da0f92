package slurm

import (
	"fmt"
	"regexp"
	"strings"
)

var (
	optionWord = regexp.MustCompile(`(?:"[^"]*"|'[^']*'|\S)+`)
	quotedPart = regexp.MustCompile(`"([^"]*)"|'([^']*)'`)
	// ownOptions matches the options that would change which tasks run, or where they can be found.
	ownOptions    = regexp.MustCompile(`^(-[aJoW]|--(array|job-name|output|wrap|wait|test-only)(=|$))`)
	clusterOption = regexp.MustCompile(`^(-M|--clusters?(=|$))`)
)

// siteOptions splits the entries of [Array.Sbatch] into arguments for sbatch. All words after an option
// form its one value, so that sbatch takes none for the script: "--account my lab" gives two arguments.
func siteOptions(entries []string) ([]string, error) {
	var arguments []string
	// hasValue says that the last option has been given some of its value.
	hasValue := false
	for _, word := range optionWord.FindAllString(strings.Join(entries, " "), -1) {
		unquoted := quotedPart.ReplaceAllString(word, "$1$2")
		switch {
		case clusterOption.MatchString(word):
			return nil, fmt.Errorf("--sbatch %s: squeue must ask the same cluster, so set SBATCH_CLUSTERS instead",
				word)
		case ownOptions.MatchString(word):
			return nil, fmt.Errorf("--sbatch %s: cocheck names, numbers and finds the tasks itself, "+
				"so leave this option out", word)
		case strings.HasPrefix(word, "-"):
			arguments = append(arguments, unquoted)
			hasValue = strings.Contains(word, "=")
		case len(arguments) == 0:
			return nil, fmt.Errorf("--sbatch %s is not an option of sbatch: "+
				"write it with its dashes, as in --sbatch=--time=30", word)
		case hasValue:
			arguments[len(arguments)-1] += " " + unquoted
		default:
			arguments = append(arguments, unquoted)
			hasValue = true
		}
	}
	return arguments, nil
}
