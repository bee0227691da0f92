"""The leader sends a few pulses round the ring many times, and then one that ends it all.

Every node but the leader has the same few states, so nearly every step of a long run is on a tabulated move.
"""

LAPS = 200
PULSES = 5

def node(leader):
    if not leader:
        while wait() == 0:
            send_cw()
        send_ccw()
        return NONLEADER
    send_cw(PULSES)
    for _ in range(PULSES * (LAPS - 1)):
        wait_cw()
        send_cw()
    for _ in range(PULSES):
        wait_cw()
    send_ccw()
    wait_ccw()
    return LEADER
