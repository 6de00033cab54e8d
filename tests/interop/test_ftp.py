"""atssrc/examples/ftp, against ftplib, curl and bare sockets on loopback."""

import ftplib
import io
import os
import random
import shutil
import signal
import socket
import struct
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import pytest

from support import EXAMPLES
from support.command import datsc, python

FTP = EXAMPLES / "ftp"
SECONDS = 30
DATA = random.Random(1).randbytes(200_000)
LARGE = 20_000_000  # more than the sockets' buffers hold
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc and 127.0.0.2")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ftp")
    for name in ("server", "client"):
        assert datsc("build", FTP / f"{name}.dats", "-o", folder / f"{name}.py") == (0, "", "")
    return folder


class Server:
    def __init__(self, process, root):
        self.process, self.root = process, root
        self.port = int(process.stdout.readline().removeprefix("listening on "))

    def connect(self):
        client = ftplib.FTP(timeout=SECONDS)
        client.connect("127.0.0.1", self.port)
        return client

    def log_in(self):
        client = self.connect()
        client.login("demo", "top secret")
        return client

    def names(self):
        return sorted(str(path.relative_to(self.root)) for path in self.root.rglob("*"))

    def descriptors(self):
        """Without epoll's, which is opened only when a thread first has to wait."""
        found = []
        for path in Path(f"/proc/{self.process.pid}/fd").iterdir():
            with suppress(FileNotFoundError):
                found.append(os.readlink(path))
        return sum("eventpoll" not in each for each in found)


@contextmanager
def serving(built, root, *options):
    """It must stop on SIGTERM, and have reported nothing."""
    command = [sys.executable, built / "server.py", root, "0", "demo", "top secret", *options]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdout=pipe, stderr=pipe, text=True) as process:
        try:
            yield Server(process, root)
        finally:
            process.terminate()
        assert process.communicate(timeout=SECONDS) == ("", "")
        assert process.returncode == 128 + signal.SIGTERM


@pytest.fixture(scope="module")
def running(built):
    (built / "root").mkdir()
    with serving(built, built / "root") as server:
        yield server


@pytest.fixture
def server(running):
    shutil.rmtree(running.root)
    (running.root / "sub").mkdir(parents=True)
    (running.root / "sub" / "old").write_text("old")
    return running


@pytest.fixture
def large(server):
    with (server.root / "large").open("wb") as file:
        file.truncate(LARGE)


@pytest.fixture
def client(server):
    with server.log_in() as client:
        yield client


def refusal(action, *arguments):
    with pytest.raises(ftplib.Error) as raised:
        action(*arguments)
    return int(str(raised.value)[:3])


def fetch(client, name):
    pieces = []
    client.retrbinary(f"RETR {name}", pieces.append)
    return b"".join(pieces)


def store(client, name, data=DATA):
    return client.storbinary(f"STOR {name}", io.BytesIO(data))


def listing(client, *names):
    lines = []
    client.dir(*names, lines.append)
    return [(each[0][0], each[-1]) for each in (line.split(maxsplit=8) for line in lines)]


def reset(connection):
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    connection.close()


def eventually(condition):
    deadline = time.monotonic() + SECONDS
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_ftplib_stores_lists_and_fetches(server, client):
    for name, data in (("a b é.bin", DATA), ("empty", b"")):
        store(client, name, data)
        assert (server.root / name).read_bytes() == fetch(client, name) == data
        assert client.size(name) == len(data)
    assert client.nlst() == ["a b é.bin", "empty", "sub"]
    assert listing(client) == [("-", "a b é.bin"), ("-", "empty"), ("d", "sub")]
    assert listing(client, "sub") == listing(client, "sub/old") == [("-", "old")]
    client.delete("a b é.bin")
    assert server.names() == ["empty", "sub", "sub/old"]
    for action in (client.size, client.delete, client.nlst, client.cwd):
        assert refusal(action, "nothing") == 550
    assert refusal(client.sendcmd, "TYPE E") == 504


def test_each_client_has_its_own_folder(server, client):
    (server.root / "sub" / 'a "b"').mkdir()
    client.cwd('sub/a "b"/')
    with server.log_in() as other:
        assert (client.pwd(), other.pwd()) == ('/sub/a "b"', "/")
    assert fetch(client, "../old") == fetch(client, "/sub/old") == b"old"
    assert refusal(client.cwd, "../old") == 550
    for folder in ("/sub", "/", "/"):
        client.cwd("..")
        assert client.pwd() == folder


@pytest.mark.parametrize("options", [[], ["--disable-epsv"]], ids=["EPSV", "PASV"])
def test_curl_stores_lists_and_fetches(server, options):
    def curl(path, *more, user="demo:top secret", data=None):
        url = f"ftp://127.0.0.1:{server.port}/{path}"
        command = ["curl", "-q", "-sS", "--noproxy", "*", "-u", user, *options, *more, url]
        done = subprocess.run(command, input=data, capture_output=True, timeout=SECONDS)
        return done.returncode, done.stdout

    assert curl("sub/a%20b", "-T", "-", data=DATA) == (0, b"")
    assert curl("sub/a%20b") == (0, DATA)
    assert curl("sub/", "-l") == (0, b"a b\nold\n")
    fields = curl("sub/")[1].splitlines()[0].split(maxsplit=8)
    assert (fields[4], fields[8]) == (b"200000", b"a b")
    assert curl("nothing") == (78, b"")
    assert curl("", user="demo:guess") == (67, b"")


def test_the_ats_client(server, built, tmp_path):
    def run(*words, password="top secret"):
        return python(built / "client.py", server.port, "demo", password, *words, cwd=tmp_path)

    (tmp_path / "source").write_bytes(DATA)
    assert run("put", "source", "a b") == (0, "", "")
    assert run("get", "a b", "copy") == (0, "received 200000 bytes\n", "")
    assert (tmp_path / "copy").read_bytes() == DATA
    assert [line.split(maxsplit=8)[8] for line in run("list").stdout.splitlines()] == ["a b", "sub"]
    assert run("get", "no", "x") == (1, "", "failed: no: No such file or directory\n")
    assert run("list", password="guess") == (1, "", "failed: Wrong user or password\n")
    assert sorted(os.listdir(tmp_path)) == ["copy", "source"]


def test_nothing_is_served_before_a_login(server):
    with server.connect() as client:
        for line in ("PWD", "PASV", "RETR sub/old", "DELE sub/old", "PASS top secret", "", "HI"):
            assert refusal(client.sendcmd, line) == 503
        assert refusal(client.login, "demo", "guess") == 530
        assert refusal(client.login, "other", "top secret") == 530
        client.sendcmd("USER other")
        assert refusal(client.sendcmd, "SIZE sub/old") == 503
        client.login("demo", "top secret")
        assert fetch(client, "sub/old") == b"old"


def test_each_transfer_needs_a_port_of_its_own(client):
    for spend in (client.pwd, client.nlst, lambda: refusal(fetch, client, "nothing")):
        spend()
        for line in ("RETR sub/old", "STOR new", "LIST", "NLST"):
            assert refusal(client.sendcmd, line) == 503


@pytest.mark.parametrize("steps", range(4))
def test_quit_works_wherever_a_command_is_awaited(server, steps):
    lines = [*["user demo", "pass top secret", "epsv"][:steps], "quit"]
    with socket.create_connection(("127.0.0.1", server.port), SECONDS) as control:
        control.sendall("".join(f"{line}\r\n" for line in lines).encode())
        with control.makefile() as replies:
            assert [line[:3] for line in replies] == [
                *["220", "331", "230", "229"][: steps + 1],
                "221",
            ]


def test_an_upload_is_kept_if_quit_is_sent_during_it(server):
    client = server.log_in()
    with client.transfercmd("STOR new") as data:
        client.putcmd("QUIT")
        data.sendall(DATA)
    assert [client.getresp()[:3] for _ in range(2)] == ["226", "221"]
    client.close()
    assert (server.root / "new").read_bytes() == DATA


def test_it_keeps_to_its_root(server, client):
    private = server.root.parent / "private"
    private.write_text("private")
    (server.root / "link").symlink_to(private)
    (server.root / "up").symlink_to(private.parent)
    os.mkfifo(server.root / "pipe")
    outside = ["../private", "/../private", "sub/../../private", private, "link", "up/private"]
    for name in map(str, [*outside, "up", "pipe", "a\0b", "x" * 5000]):
        for action in (fetch, store, ftplib.FTP.size, ftplib.FTP.delete, ftplib.FTP.nlst):
            assert refusal(action, client, name) == 550, (action, name)
        assert refusal(client.cwd, name) == 550
    assert refusal(client.nlst, "..") == refusal(store, client, "sub") == 550
    assert client.nlst() == ["sub"]
    assert private.read_text() == "private"


def test_a_name_cannot_add_a_line_to_a_listing(server, client):
    for name in ("a\nforged", "b\rforged", "c\r\nforged"):
        (server.root / name).touch()
    assert (client.nlst(), listing(client)) == (["sub"], [("d", "sub")])


def test_many_clients_upload_at_once(server):
    with ExitStack() as stack:
        clients = [stack.enter_context(server.log_in()) for _ in range(50)]
        uploads = [client.transfercmd(f"STOR sub/{n}") for n, client in enumerate(clients)]
        for n, data in enumerate(uploads):
            data.sendall(DATA[n:])
        with server.log_in() as other:
            assert other.nlst("sub") == ["old"]
        for data in uploads:
            data.close()
        for n, client in enumerate(clients):
            client.voidresp()
            assert fetch(client, f"sub/{n}") == DATA[n:]


def steps_of(server, command, sockets):
    """A session that pauses after each thing that it does, until just before its data ends."""
    control = socket.create_connection(("127.0.0.1", server.port), SECONDS)
    sockets.append(control)
    for line in ("USER demo", "PASS top secret", "EPSV", command):
        reply = control.recv(1000)
        if reply.startswith(b"229"):
            yield
            address = ("127.0.0.1", int(reply.split(b"|")[3]))
            sockets.append(socket.create_connection(address, SECONDS))
        for part in (line, "\r\n"):
            yield
            control.sendall(part.encode())
        yield
    assert control.recv(1000).startswith(b"150")
    yield
    if command.startswith("STOR"):
        sockets[1].sendall(DATA)
    else:
        sockets[1].recv(10)
    yield


@on_linux
@pytest.mark.parametrize("cut", [socket.socket.close, reset], ids=["close", "reset"])
def test_a_client_may_vanish_at_any_step(built, server, large, cut):
    with serving(built, server.root) as fresh:
        with fresh.log_in():
            idle = fresh.descriptors() - 1
        for command in ("STOR new", "STOR sub/old", "RETR large", "LIST"):
            for count in range(1, 16):
                sockets = []
                steps = steps_of(fresh, command, sockets)
                for _ in range(count):
                    next(steps)
                fresh.process.send_signal(signal.SIGSTOP)  # so that no time passes between the cuts
                for each in sockets:
                    cut(each)
                fresh.process.send_signal(signal.SIGCONT)
        eventually(lambda: fresh.descriptors() == idle)
    assert server.names() == ["large", "sub", "sub/old"]
    assert (server.root / "sub" / "old").read_text() == "old"


def test_the_session_outlives_a_data_connection_that_is_reset(server, client, large):
    data = client.transfercmd("STOR sub/old")
    data.sendall(DATA)
    reset(data)
    assert refusal(client.voidresp) == 426
    client.transfercmd("RETR large").close()
    assert refusal(client.voidresp) == 426
    assert fetch(client, "sub/old") == b"old"


def test_an_upload_that_outlasts_its_control_connection_is_dropped(server):
    client = server.log_in()
    with client.transfercmd("STOR sub/old") as data:
        client.sock.shutdown(socket.SHUT_WR)
        data.sendall(DATA)
    assert refusal(client.voidresp) == 426
    client.close()
    assert (server.root / "sub" / "old").read_text() == "old"


def test_sigterm_leaves_no_partial_upload(built, server):
    with serving(built, server.root) as fresh:
        client = fresh.log_in()
        data = client.transfercmd("STOR new")
        data.sendall(bytes(LARGE))
    data.close()
    client.close()
    assert server.names() == ["sub", "sub/old"]


@on_linux
def test_a_data_connection_from_another_host_is_dropped(client):
    address = client.makepasv()
    with (
        socket.create_connection(address, SECONDS, source_address=("127.0.0.2", 0)) as stranger,
        socket.create_connection(address, SECONDS) as data,
    ):
        client.sendcmd("RETR sub/old")
        assert (stranger.recv(10), data.recv(10)) == (b"", b"old")
    client.voidresp()


def test_a_data_connection_may_stall_only_so_long(built, server, large):
    with serving(built, server.root, "0.2") as hasty, hasty.log_in() as client:
        client.makepasv()
        client.sendcmd("STOR new")
        assert refusal(client.voidresp) == 426
        for command in ("STOR new", "RETR large"):
            with client.transfercmd(command):
                assert refusal(client.voidresp) == 426
    assert server.names() == ["large", "sub", "sub/old"]


@pytest.mark.parametrize(
    ("name", "old", "new", "code"),
    [
        ("server", 'ch.send_denied("Wrong user or password"); greet(ch, site, host)',
         'ch.send_denied("No"); serve(ch, None_vt(), @{site = site, host = host, here = "/"})',
         "protocol-"),
        ("server", "ch.send_bytes(size)", 'ch.send_done("Deleted")', "protocol-"),
        ("client", 'ch.send_type("I")', 'ch.send_retr("x")', "index-"),
    ],
    ids=["served without a login", "the wrong reply", "a transfer without a port"],
)  # fmt: skip
def test_the_type_refuses(tmp_path, name, old, new, code):
    for folder in ("ftp", "file_transfer"):
        shutil.copytree(EXAMPLES / folder, tmp_path / folder)
    source = tmp_path / "ftp" / f"{name}.dats"
    source.write_text(source.read_text().replace(old, new))
    status, _, errors = datsc("check", source)
    assert status == 1
    assert f"error[{code}" in errors, errors
