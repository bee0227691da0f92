package main

import (
	"fmt"
	"os"
	"slices"
	"sync"

	"github.com/spf13/cobra"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/cmd/cocheck/internal/catalog"
	"github.com/cocheck/cocheck/cmd/cocheck/internal/explore"
	"github.com/cocheck/cocheck/cmd/cocheck/internal/recording"
)

func (c *call) exploreCommand() *cobra.Command {
	return &cobra.Command{
		Use: "explore ALGORITHM", Short: "deliver the pulses yourself, in the browser", RunE: c.runExplore,
		Long: "ALGORITHM is a built-in, a .star script or a saved trace. Each possible step is marked by whether a\n" +
			"violation is still reachable after it, and saving the script checks it again.\n" +
			"The page is served to this machine only, until Ctrl-C.",
		Example: examples(
			"explore terminating --ids 1,1,2",
			"explore election.star --ids 3,1,2 --no-open --port 8123",
			"explore bug.json"),
	}
}

func (c *call) runExplore(command *cobra.Command, operands []string) error {
	launch, err := c.launchOf(operands[0])
	if err != nil {
		return err
	}
	session, err := explore.Open(launch)
	if err != nil {
		return err
	}
	defer session.Close()
	c.job.Warnings = session.Warnings()
	c.start(&c.job)
	server, err := explore.Listen(session, c.flags.Port)
	if err != nil {
		return err
	}
	if err := c.term.Print(server.Address() + "\n"); err != nil {
		return err
	}
	c.term.Note("serving the page at this address; press Ctrl-C to stop")
	if !c.flags.NoOpen {
		go func() {
			if err := explore.OpenBrowser(server.Address()); err != nil {
				c.term.Note(fmt.Sprintf("cannot start a browser (%v): open the address yourself", err))
			}
		}()
	}
	return server.Serve(command.Context())
}

// launchOf takes any file that is not named like a script for a trace.
func (c *call) launchOf(path string) (explore.Launch, error) {
	launch := explore.Launch{Algorithm: path, Load: algorithms.Load}
	for _, s := range c.settings {
		if s.option.IsKey() {
			launch.Settings = append(launch.Settings, explore.Setting{Name: s.option.Name, Value: s.value})
		}
	}
	info, err := os.Stat(path)
	if catalog.IsAlgorithm(path) || err != nil || !info.Mode().IsRegular() {
		return launch, nil // Loading it as an algorithm gives the better message.
	}
	trace, _, err := recording.Read(path)
	i := slices.IndexFunc(launch.Settings, explore.Setting.GivesInstance)
	switch {
	case trace == nil && i >= 0 && err != nil:
		return launch, nil // With an instance, it is more likely a script without its extension.
	case err != nil:
		return launch, err
	case trace == nil:
		return launch, fmt.Errorf("%s is a schedule, which names no algorithm: "+
			"make it a trace with cocheck replay --trace FILE", path)
	case i >= 0:
		flag := launch.Settings[i].Name
		return launch, fmt.Errorf("%s has its own instance: leave out --%s, and change it on the page", path, flag)
	}
	// The script is loaded again after each edit. If it is not where the trace says, one note is enough.
	var once sync.Once
	note := func(message string) { once.Do(func() { c.term.Note(message) }) }
	launch.Algorithm = trace.Algorithm.Name
	launch.Trace = trace
	launch.Load = recording.Loader(path, trace.Algorithm, false, note)
	return launch, nil
}
