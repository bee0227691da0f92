package terminal

import (
	"os"

	"golang.org/x/sys/windows"
)

// A Windows console shows escape sequences as text until it is told otherwise.
func enableColor(console *os.File) bool {
	handle := windows.Handle(console.Fd())
	var mode uint32
	return windows.GetConsoleMode(handle, &mode) == nil &&
		windows.SetConsoleMode(handle, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}
