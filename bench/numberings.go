//go:build linux

package main

import (
	"fmt"
	"strings"
)

// numberingRows are sweeps over every port numbering, each with the sizes to try in order. The letter # stands for
// the largest size.
var numberingRows = []struct {
	name, line string
	sizes      []int
}{
	{"`wave.star`, connected graphs", "examples/wave.star --graphs connected --nodes 2-#", []int{6, 7}},
	{"`wave.star`, trees", "examples/wave.star --graphs trees --nodes 2-#", []int{14, 15, 16, 18}},
	{"`sandpile.star`, connected graphs", "examples/gallery/sandpile.star --graphs connected --nodes 2-#", []int{7, 8}},
	{"`tree.star`, IDs up to n", "examples/gallery/tree.star --graphs trees --nodes 2-# --max-id #", []int{7, 8, 9}},
	{
		"`bridgeless.star`, IDs up to n",
		"examples/gallery/bridgeless.star --graphs bridgeless --nodes 3-# --max-id # --param N=#", []int{4, 5},
	},
}

// numberings measures each row up to the first size that takes over a minute.
func (b *bench) numberings() error {
	const minute = 60
	heading("sweep", "largest n", "time and memory")
	for _, r := range numberingRows {
		for _, size := range r.sizes {
			line := "sweep " + strings.ReplaceAll(r.line, "#", fmt.Sprint(size)) + " --memory 4GiB"
			m, holds, err := b.within(minute, line)
			if err != nil {
				return err
			}
			if !holds {
				row(r.name, fmt.Sprint(size), "no verdict")
				break
			}
			row(r.name, fmt.Sprint(size), m.String())
		}
	}
	return nil
}
