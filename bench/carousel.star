"""Relays for ever and counts its pulses round and round, so that every level must be kept."""

PERIOD = 32
claims = ["no-delivery-after-termination"]

def node():
    count = 0
    send_cw()
    while True:
        output(count)
        wait_cw()
        count = (count + 1) % PERIOD
        send_cw()
