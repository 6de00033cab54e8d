"""The programs of atssrc/examples/servers, as processes with clients on loopback."""

import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager

from support import EXAMPLES

SECONDS = 60


class Client:
    def __init__(self, port, receive_buffer=None):
        self.socket = socket.socket()
        if receive_buffer:
            self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, receive_buffer)
        self.socket.settimeout(SECONDS)
        self.socket.connect(("127.0.0.1", port))
        self.input = self.socket.makefile("rb")

    def say(self, line):
        self.socket.sendall(line.encode() + b"\n")

    def hear(self):
        return self.input.readline().decode().removesuffix("\n")

    def ask(self, line):
        self.say(line)
        return self.hear()

    def close(self):
        self.input.close()
        self.socket.close()


class Server:
    def __init__(self, process, clients):
        self.process = process
        self.port = int(process.stdout.readline().removeprefix("listening on "))
        self._clients = clients

    def connect(self, **options):
        client = Client(self.port, **options)
        self._clients.callback(client.close)
        return client


@contextmanager
def serving(name, *arguments, flags=()):
    """It must still be running at the end, and have reported nothing."""
    source = EXAMPLES / "servers" / f"{name}.dats"
    command = [sys.executable, "-m", "datsc", "run", *flags, source, "0", *map(str, arguments)]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdout=pipe, stderr=pipe, text=True) as process:
        try:
            with ExitStack() as clients:
                yield Server(process, clients)
            assert process.poll() is None
        finally:
            process.terminate()
        assert process.communicate(timeout=SECONDS)[1] == ""
