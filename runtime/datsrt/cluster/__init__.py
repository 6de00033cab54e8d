"""Sessions across processes, on a Valkey or Redis server.

From the server up:

    exchange.lua  all that happens on the server, one atomic step for each call
    address       the URL and its options
    connection    one socket, with hiredis for the server's protocol
    client        a member's connections, and what their errors mean
    lease         proves from a thread of its own that this process lives
    member        this process while it has a lease: batches operations, and hands out answers
    pipes         the two directions of a channel, with their order and their bounds
    codec         values to bytes and back, by type
    gateway       stands in for a remote peer, so that a program holds only local ends
    directory     publishes and requests named services
    shutdown      signals, and the deadline for open sessions
"""
