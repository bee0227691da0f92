package election

import (
	"testing"

	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/checker/checkertest"
)

func TestEverySmallRing(t *testing.T) {
	checkertest.Sweep(t, Algorithm(), checker.Bounds{MinNodes: 1, MaxNodes: 4, MaxID: 5})
}
