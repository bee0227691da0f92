"""Algorithm 2 on rings where only the largest ID has to be unique."""

load("../../examples/terminating.star", "node")

symmetric = True

def assume(net):
    return len([v for v in net.nodes if v.id == net.max_id]) == 1
