package main

import (
	"fmt"
	"runtime"
)

// version also names the release archives.
const version = "1.0.0"

func versionLine() string {
	return fmt.Sprintf("cocheck %s (%s %s/%s)\n", version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
