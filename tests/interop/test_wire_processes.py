"""Whole programs with a wire: its end in another process, and its trace."""

import json
import socket
import subprocess
import sys
from pathlib import Path

from support import ROOT

PROGRAMS = Path(__file__).parent / "programs"


def served(source, scripts, *flags):
    """The replies to each script, and the program's output after its port."""
    command = [sys.executable, "-m", "datsc", "run", *flags, source]
    pipe, replies = subprocess.PIPE, []
    with subprocess.Popen(command, stdout=pipe, stderr=subprocess.STDOUT, text=True) as process:
        try:
            address = "127.0.0.1", int(process.stdout.readline())
            for script in scripts:
                with socket.create_connection(address, 60) as peer, peer.makefile("rb") as file:
                    peer.sendall(script)
                    if not script.endswith(b"\n"):
                        peer.shutdown(socket.SHUT_WR)
                    replies.append(file.read())
            assert process.wait(60) == 0
        finally:
            process.kill()
        return replies, process.stdout.read().splitlines()


def test_a_worker_of_a_pool_plays_the_role():
    scripts = [b"add 2\nadd 0\nadd 3\nquit\n", b"drop\n", b"add 1\nqu"]
    replies, output = served(PROGRAMS / "wire_pool.dats", scripts)
    assert replies == [b"total 2\r\nno\r\ntotal 5\r\ntotal 5\r\n", b"total 0\r\n", b"total 1\r\n"]
    assert output[:2] == ["done", "done"]
    assert output[2].endswith("the peer has closed the connection")


def test_a_trace_has_the_peer_as_a_thread(tmp_path):
    trace = tmp_path / "run.jsonl"
    served(ROOT / "atssrc/bench/commands.dats", [b"add 2\nwhat\nquit\n"], "--trace", trace)
    events = [json.loads(line) for line in trace.read_text().splitlines()]
    messages = [(e["thread"]["name"], e["text"]) for e in events if e["event"] == "message"]
    assert messages[:3] == [("peer", "add(2)"), ("main", "sum(2)"), ("peer", "quit()")]
