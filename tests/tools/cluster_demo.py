"""`make cluster-demo`: a server on loopback, two workers and a client, all ended afterwards."""

import signal
import sys
from contextlib import ExitStack
from pathlib import Path

from support.valkey import NO_SERVER, Process, Server, server_program

EXAMPLE = Path(__file__).parents[2] / "atssrc/examples/cluster"


def main():
    if not server_program():
        sys.exit(NO_SERVER)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))  # so that the blocks below clean up
    with Server() as server, ExitStack() as processes:

        def run(*words):
            command = ["datsc", "run", "--cluster", server.url, *words]
            print("$", *command)
            return processes.enter_context(Process("", "-m", *command, cwd=EXAMPLE))

        print(f"$ {Path(server_program()).name} --bind 127.0.0.1 --port {server.port}")
        workers = [run("worker.dats", name) for name in ("ada", "bob")]
        for worker in workers:
            print(worker.line())
        status, lines, errors = run("client.dats").finish()
        print(*lines, errors, sep="\n", end="")
        statuses = [worker.stop()[0] for worker in workers]
        print("After SIGTERM, the workers have exited with", *statuses)
    sys.exit(status or any(statuses))


if __name__ == "__main__":
    main()
