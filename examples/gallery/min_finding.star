"""The minimum of anonymous inputs on an oriented ring with a leader, by repeated ORs of 3n pulses.

After Chalopin, Chang, Di Luna and Zhou (PODC 2026), Algorithms 9 and 10, and Theorem 5.
"""

TOP = 7
inputs = list(range(1, TOP + 1))
claims = ["no-delivery-after-termination", "quiescence", "termination"]
symmetric = True

def ring_or(leader, mine):
    """Returns, at every node, whether mine is true at any."""
    if leader:
        send(1 if mine else 0)
        first = wait()
        send(1 if first == 0 and not mine else 0)
        wait(1)
        send(1)
        wait(0)
        return first == 0
    first = wait()
    result = True
    if mine:
        send(1)
        wait(1 - first)
        send(0)
    else:
        send(1 - first)
        second = wait()
        send(1 - second)
        result = first + second < 2
    wait(0)
    send(1)
    return result

def node(leader, input):
    # The nodes first find the length of the minimum, and then its bits from the highest down.
    size = 1
    while not ring_or(leader, input.bit_length() <= size):
        size += 1
    alive, least = input.bit_length() == size, 0
    for j in reversed(range(size)):
        zero = alive and (input >> j) & 1 == 0
        if ring_or(leader, zero):
            alive, least = zero, 2 * least
        else:
            least = 2 * least + 1
    return least

def finally_minimum(net):
    least = min([v.input for v in net.nodes])
    return all([v.output == least for v in net.nodes])

def pulses(net):
    return 6 * net.n * min([v.input for v in net.nodes]).bit_length()
