"""This may never terminate: a choice can come out the same every time."""

claims = ["termination"]

def node():
    while choose([True, False]):
        pass
