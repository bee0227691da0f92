package slurm

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/cocheck/cocheck/internal/atomicfile"
	"github.com/cocheck/cocheck/internal/words"
)

// taskScript runs one shard and installs its result by a rename. The trap keeps
// the shell alive after a cancellation, so that it can remove the partial file.
// Exit codes 0, 1 and 3 are verdicts, so with each of them the task has succeeded.
// But a crash or a failed redirection can exit with 1 too, so there must be output as well.
const taskScript = `#!/bin/sh
cd %s || exit 2
unset GITHUB_ACTIONS
trap : TERM
result=%s
partial="$result.$SLURM_JOB_ID.part"
%s --json --shard="$SLURM_ARRAY_TASK_ID/%d" >"$partial"
status=$?
case $status in
0 | 1 | 3)
	if [ -s "$partial" ] && mv -f "$partial" "$result"; then exit 0; fi
	[ -s "$partial" ] || echo "the task exited with $status and wrote no result" >&2
	status=2
	;;
esac
rm -f "$partial"
exit "$status"
`

func (f *folder) writeScript(command []string, store string) (path string, err error) {
	const shard = `"$SLURM_ARRAY_TASK_ID"`
	here, err := os.Getwd()
	if err != nil {
		return "", err
	}
	var line []string
	for _, word := range command {
		line = append(line, words.Quote(word))
	}
	if store != "" {
		line = append(line, words.Quote("--store="+store+"/shard-")+shard)
	}
	result := words.Quote(f.absolute+"/") + fmt.Sprintf(resultName, shard)
	path = filepath.Join(f.absolute, "task.sh")
	return path, atomicfile.Write(path, func(w io.Writer) error {
		_, err := fmt.Fprintf(w, taskScript, words.Quote(here), result, strings.Join(line, " "), f.manifest.Tasks)
		return err
	})
}
