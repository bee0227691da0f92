//go:build !linux

package budget

func addressSpaceLimit(available int64) int64 { return available }
