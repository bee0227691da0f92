package explore

import (
	"os"
	"os/exec"
	"runtime"
)

// OpenBrowser shows an address in the program that $BROWSER names, or else in
// the system's own. It returns when that program does, which may be never.
func OpenBrowser(address string) error {
	command := []string{"xdg-open"}
	switch runtime.GOOS {
	case "darwin":
		command = []string{"open"}
	case "windows":
		command = []string{"rundll32", "url.dll,FileProtocolHandler"}
	}
	if chosen := os.Getenv("BROWSER"); chosen != "" {
		if _, err := exec.LookPath(chosen); err == nil {
			command = []string{chosen}
		}
	}
	return exec.Command(command[0], append(command[1:], address)...).Run() //nolint:gosec // The user chose the program.
}
