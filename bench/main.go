//go:build linux

// Command bench measures cocheck, and compares it with SPIN and Rumur on the
// same instances. It fails unless their full searches count the same states. Run it from
// the repository's root on an idle machine, with spin, rumur and gcc installed:
//
//	go run ./bench [-hunt-time 10s] [PART...]
//
// The parts are field, ports, wave, reduced, peers, diagrams, auto, hunt, reach, workers, script, store and
// start, all by default; A, B, C or D for one instance against the peers' full
// searches; and agree, which compares only the results on small instances.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"

	"github.com/cocheck/cocheck/bench/internal/tool"
)

// A bench is a built cocheck and a folder to work in.
type bench struct{ binary, scratch string }

func main() {
	flag.Parse()
	if err := run(flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(names []string) (err error) {
	var b bench
	parts := map[string]func() error{
		"peers":    func() error { return b.peers([]instance{instanceA, instanceB, instanceD}) },
		"field":    b.field,
		"wave":     b.wave,
		"ports":    b.numberings,
		"reduced":  b.reduced,
		"agree":    b.agree,
		"diagrams": b.diagrams,
		"auto":     b.auto,
		"hunt":     b.hunt,
		"reach":    b.reach,
		"workers":  b.workers,
		"script":   b.script,
		"store":    b.store,
		"start":    b.start,
	}
	for _, one := range listable {
		parts[one.name] = func() error { return b.peers([]instance{one}) }
	}
	if len(names) == 0 {
		names = []string{
			"field", "ports", "wave", "reduced", "peers", "diagrams", "auto", "hunt",
			"reach", "workers", "script", "store", "start",
		}
	}
	for _, name := range names {
		if parts[name] == nil {
			return fmt.Errorf("unknown part %q: see go doc ./bench", name)
		}
	}
	b.scratch, err = os.MkdirTemp("", "cocheck-bench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()
	b.binary, err = tool.Build(b.scratch)
	if err != nil {
		return err
	}
	fmt.Println(tool.Hardware())
	for _, name := range names {
		fmt.Printf("\n## %s\n\n", name)
		if err := parts[name](); err != nil {
			return err
		}
	}
	return nil
}
