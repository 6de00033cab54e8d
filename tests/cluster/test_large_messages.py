"""What large messages may take, of the server's buffers and of a process's memory."""

import signal

from support.valkey import eventually

MB = 1_000_000


def test_large_replies_that_arrive_together_fail_nothing(cluster, built):
    # By default a subscriber may have 32 MB unread, and any other client as much as it likes.
    server = cluster.use_own_server()
    limits = '"pubsub 1mb 0 0 normal 20mb 0 0"'
    assert server.command("CONFIG SET client-output-buffer-limit", limits) == "OK"
    worker = cluster.python(built("blobs"), lease=600).expect("ready")
    worker.signal(signal.SIGSTOP)
    client = cluster.python(built("blobs"), "fetch", 8, 6 * MB, lease=600)
    eventually(lambda: len(cluster.stored("data")) == 8, "the questions")
    client.signal(signal.SIGSTOP)
    worker.signal(signal.SIGCONT)
    eventually(lambda: len(cluster.stored("data")) == 16, "the answers")
    client.signal(signal.SIGCONT)
    assert client.finish() == (0, [str(48 * MB)], "")


def test_the_buffers_before_a_slow_reader_are_bounded_in_bytes(cluster, built):
    process = cluster.python(built("blobs"), "lag", 40, 2 * MB)
    # Three on the server, two at each end, and one in the sender's hands.
    assert int(process.line()) <= 8
    assert process.stop() == (0, [], "")
