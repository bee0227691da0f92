"""Takes a failed poll to mean that no pulse is coming. One may still be under way."""

claims = ["no-delivery-after-termination", "quiescence", "termination"]

def node():
    send_cw()
    if recv_cw():
        return "heard"
    return "alone"
