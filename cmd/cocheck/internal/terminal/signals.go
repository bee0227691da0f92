package terminal

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// Tools such as timeout signal both a process and its group, which is one request.
const sameRequest = 250 * time.Millisecond

// Interruptible returns a context that Ctrl-C or SIGTERM cancels. A second
// signal ends the process. A closed pipe becomes an error of the write to it.
func Interruptible() context.Context {
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	ctx, cancel := context.WithCancel(context.Background())
	go func() {
		<-signals
		first := time.Now()
		cancel()
		for received := range signals {
			if number, ok := received.(syscall.Signal); ok && time.Since(first) > sameRequest {
				os.Exit(128 + int(number))
			}
		}
	}()
	return ctx
}
