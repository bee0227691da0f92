"""Election on oriented rings of at most U nodes, with O(U log ID) pulses a node for the smallest ID.

After Chalopin, Chang, Chen, Di Luna and Zhou (DISC 2025), the second algorithm of their brief announcement.
This is a reconstruction: it follows the logic of a public simulator.
"""

U = 4
claims = ["single-leader", "no-delivery-after-termination", "quiescence", "termination"]
symmetric = True

def code(id):
    """The length of the ID in unary, and then its bits. No code begins with another."""
    k = id.bit_length()
    return [1] * k + [0] + [(id >> j) & 1 for j in range(k)] + [0]

def drop_out():
    """Relays pulses until two counterclockwise ones come in a row."""
    send_ccw()
    owed, streak = True, 0
    while streak < 2:
        if wait() == 1:
            streak += 1
            send_ccw()
        elif owed:
            owed = False
        else:
            streak = 0
            send_cw()
    return NONLEADER

def node(id):
    ahead = False
    for bit in code(id):
        if not ahead:
            for _ in range(U):
                send_cw()
                wait_cw()
        ahead = bit == 1
        if ahead:
            for _ in range(U):
                send_cw()
                if wait() == 1:
                    return drop_out()
        else:
            send_ccw()
            wait_ccw()
    send_ccw()
    wait_ccw()
    return LEADER

def pulses(net):
    rounds = 2 * net.min_id.bit_length() + 2
    return net.n * ((rounds + 1) * U + rounds + 1)
