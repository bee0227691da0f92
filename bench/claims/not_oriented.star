"""Algorithm 2 on rings that are not oriented."""

load("../../examples/terminating.star", "node")

network = "ring"
