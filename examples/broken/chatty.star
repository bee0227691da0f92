"""Sends again whenever a poll fails, as a timeout would. That is not event-driven, and is an error."""

claims = ["termination"]

def node():
    while not recv_cw():
        send_cw()
