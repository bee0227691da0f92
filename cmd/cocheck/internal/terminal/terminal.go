// Package terminal handles the standard streams and signals: colour, messages,
// the progress line and interrupts.
package terminal

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"time"

	"golang.org/x/term"

	"github.com/cocheck/cocheck/internal/words"
)

// A Terminal has results on Out, and messages and progress on Err.
type Terminal struct {
	Out, Err io.Writer
	// Screen says whether a person is looking at Out, and Color whether it shows colour.
	Screen, Color bool

	// width returns the columns of Err, or is nil if Err cannot redraw a line.
	width func() int
	now   func() time.Time
	// drawn is the length of the progress line on the screen.
	drawn int
	// shown is when progress was last written, or the run began.
	shown time.Time
	began time.Time
}

// New looks at what the two streams are connected to.
func New(out, err io.Writer) *Terminal {
	t := &Terminal{Out: out, Err: err, now: time.Now, began: time.Now()}
	t.shown = t.began
	if file, ok := screen(out); ok {
		t.Screen = true
		t.Color = os.Getenv("NO_COLOR") == "" && enableColor(file)
	}
	if file, ok := screen(err); ok {
		t.width = func() int {
			if columns, _, err := term.GetSize(int(file.Fd())); err == nil && columns > 0 {
				return columns
			}
			return 80
		}
	}
	return t
}

func screen(stream io.Writer) (*os.File, bool) {
	file, ok := stream.(*os.File)
	return file, ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

// Write puts a result on Out, and says if any of it was lost.
func (t *Terminal) Write(write func(io.Writer) error) error {
	t.erase()
	buffer := bufio.NewWriter(t.Out)
	err := write(buffer)
	if lost := buffer.Flush(); lost != nil {
		return fmt.Errorf("cannot write to standard output: %w", lost)
	}
	return err
}

// Print is Write for a text.
func (t *Terminal) Print(text string) error {
	return t.Write(func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

// Note writes a message on Err.
func (t *Terminal) Note(message string) {
	t.erase()
	fmt.Fprintln(t.Err, "cocheck: "+words.Printable(message))
}
