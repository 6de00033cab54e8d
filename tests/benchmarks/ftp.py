"""The memory of the FTP example, while a large file moves each way."""

import filecmp
import ftplib
import random
import re
import subprocess
import time
from pathlib import Path

from benchmarks.rows import DATSC, Row
from support import EXAMPLES

MEGABYTE = 10**6


def large_file(megabytes=100):
    root, source, copy = Path("ftp_root"), Path("ftp_source"), Path("ftp_copy")
    root.mkdir()
    with source.open("wb") as file:
        file.writelines(random.randbytes(MEGABYTE) for _ in range(megabytes))
    command = [*DATSC, "run", EXAMPLES / "ftp/server.dats", root, "0", "demo", "secret"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
        try:
            up, down = _there_and_back(int(server.stdout.readline().split()[-1]), source, copy)
            # What `wait4` reports would include this process's own peak.
            status = Path(f"/proc/{server.pid}/status").read_text()
        finally:
            server.terminate()
    if not all(filecmp.cmp(source, each, shallow=False) for each in (root / "large", copy)):
        raise SystemExit("the FTP server has changed a file")
    peak = int(re.search(r"VmHWM:\s*(\d+)", status)[1]) * 1024
    name = f"Memory of the FTP server, with its compilation, for {megabytes} MB each way"
    return Row(name, f"intact; {up:.2f} s up, {down:.2f} s down", peak / MEGABYTE, " MB", most=100)


def _there_and_back(port, source, copy):
    with ftplib.FTP(timeout=60) as client, source.open("rb") as sent, copy.open("wb") as fetched:
        client.connect("127.0.0.1", port)
        client.login("demo", "secret")
        start = time.perf_counter()
        client.storbinary("STOR large", sent, 1 << 16)
        middle = time.perf_counter()
        client.retrbinary("RETR large", fetched.write, 1 << 16)
        return middle - start, time.perf_counter() - middle
