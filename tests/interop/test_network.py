"""Halves, lines, TLS and `tcp_serve`, under each loop, on the loopback interface."""

import os
import select
import socket
import ssl
from contextlib import suppress

import pytest

import datsrt
from support import loops

pytestmark = [
    pytest.mark.parametrize("loop", loops.REAL),
    pytest.mark.usefixtures("no_socket_is_left_open"),
]
PLAIN = ("", "")


@pytest.fixture(scope="module")
def net(library):
    return library("network")


async def serving(net, grace=10.0, pem=PLAIN):
    listener = await net.listen()
    return net.port(listener), await net.serve(listener, grace, *pem)


async def test_lines_counts_and_pieces_mix(net, capsys):
    async with datsrt.open_runtime():
        await net.mixed()
    assert capsys.readouterr().out.splitlines() == [
        *["[one]", "[]", "LineTooLong", "[two]", "ab", "<cde>", "false true", "false true"],
        *["[fgh]", "none", "none", "cut 0"],
    ]


@pytest.mark.parametrize("secure", [False, True])
async def test_halves_work_at_once(net, pem, secure):
    async with datsrt.open_runtime():
        assert await net.duplex(os.urandom(12_000_000), *(pem if secure else PLAIN))


async def test_a_system_without_epoll(net, monkeypatch):
    monkeypatch.delattr(select, "epoll", raising=False)
    async with datsrt.open_runtime():
        assert await net.duplex(os.urandom(6_000_000), *PLAIN)


async def test_cancelling_waiting_halves_closes_the_socket(net, capsys):
    async with datsrt.open_runtime():
        assert await net.stop_halves(bytes(1_000_000)) > 0
    assert capsys.readouterr() == ("", "")


async def test_a_server_survives_failures_and_lets_connections_finish(net, capsys):
    async with datsrt.open_runtime():
        port, stop = await serving(net)
        good = await net.connect(port)
        for text in ("fail\n", "long" * 10):
            bad = await net.connect(port)
            await net.say(bad, text)
            assert await net.hear(bad) is None
            await net.hang_up(bad)
        await stop.close()
        await loops.sleep(0.02)
        with pytest.raises(datsrt.PythonError, match="all attempts"):
            await net.connect(port)
        await net.say(good, "a\nb\n")
        assert [await net.hear(good), await net.hear(good)] == ["a!", "b!"]
        await net.hang_up(good)
    first, second = capsys.readouterr().err.splitlines()
    assert first.startswith("warning: a connection failed: network.dats:")
    assert "LineTooLong" in second


async def test_a_server_cancels_connections_after_its_grace(net, capsys):
    async with datsrt.open_runtime():
        port, stop = await serving(net, grace=0.02)
        idle = await net.connect(port)
        await net.say(idle, "a\n")
        assert await net.hear(idle) == "a!"
        await stop.close()
        assert await net.hear(idle) is None
        await net.hang_up(idle)
    assert capsys.readouterr() == ("", "")


async def test_a_stream_is_the_hosts_own_in_python(net):
    async with datsrt.open_runtime():
        port, stop = await serving(net)
        given = await net.connect(port)
        assert ("SocketStream" if loops.is_trio() else "socket.socket") in net.show(given)
        await net.hang_up(given)
        own = await net.connect_in_python(port)
        await net.say(own, "a\n")
        assert await net.hear(own) == "a!"
        await net.hang_up(own)
        await stop.close()


async def test_tls_checks_the_server(net, pem, capsys):
    def python_client(port):
        context = ssl.create_default_context(cafile=pem[0])
        plain = socket.create_connection(("127.0.0.1", port), 10)
        with context.wrap_socket(plain, server_hostname="localhost") as secure:
            secure.sendall(b"hi\n")
            with secure.makefile("rb") as answers:
                return answers.readline()

    async with datsrt.open_runtime():
        port, stop = await serving(net, pem=pem)
        assert await net.ask_securely(port, pem[0], "localhost") == "secret!"
        assert await loops.in_thread(python_client, port) == b"hi!\n"
        assert capsys.readouterr() == ("", "")
        for authorities, name in [(pem[0], "other.invalid"), ("", "localhost")]:
            assert await net.ask_securely(port, authorities, name) == "ClosedResourceError"
        clear = await net.connect(port)
        await net.say(clear, "in the clear\n")
        with suppress(datsrt.PythonError):  # a reset, which cancels the borrowed stream
            assert await net.hear(clear) is None
            await net.hang_up(clear)
        await stop.close()
    output, errors = capsys.readouterr()
    assert output == "SSLCertVerificationError\n" * 2
    assert errors.count("warning: a connection failed") == 3
