"""The figures for a line server on a wire, against one that is written by hand."""

import socket
import subprocess
import time
from pathlib import Path
from statistics import median

from benchmarks.page import TIMES
from benchmarks.rows import PYTHON, Row, built

BY_HAND = [PYTHON, Path(__file__).with_name("commands_trio.py")]
COMMANDS = [b"SET tea 40\r\n", b"ADD 2\r\n", b"NAME\r\n"] * 3 + [b"ADD 0\r\n"]
COUNT = 20_000


def wires(runs):
    for manner, batch in (("one at a time", 1), ("pipelined by 100", 100)):
        servers = built("commands"), BY_HAND
        rounds = [[converse(each, COUNT, batch)[0] for each in servers] for _ in range(runs)]
        ours, theirs = (COUNT / median(times) for times in zip(*rounds, strict=True))
        name = f"Commands a second on a wire, {manner}, over a trio line server"
        yield Row(name, f"{ours:,.0f} against {theirs:,.0f}", ours / theirs, TIMES, least=0.7)


def converse(server, count, batch):
    """The seconds that the commands take, and the replies."""
    commands, replies = COMMANDS * (count // len(COMMANDS)), []
    with subprocess.Popen(server, stdout=subprocess.PIPE) as process:
        address = "127.0.0.1", int(process.stdout.readline())
        with socket.create_connection(address) as client, client.makefile("rb") as answers:
            start = time.perf_counter()
            for at in range(0, count, batch):
                client.sendall(b"".join(commands[at : at + batch]))
                replies += [answers.readline() for _ in range(batch)]
            seconds = time.perf_counter() - start
            client.sendall(b"QUIT\r\n")
            replies += answers
    return seconds, replies
