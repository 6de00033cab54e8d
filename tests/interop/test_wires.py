"""A role over a socket, against real clients and raw bytes on the loopback interface."""

import json
import poplib
import random
import smtplib
import socket
import ssl
import struct
import time
from contextlib import asynccontextmanager, suppress
from functools import partial

import pytest

import datsrt
from datsrt import SessionFailed
from support import loops

pytestmark = [
    pytest.mark.parametrize("loop", loops.REAL[:2]),
    pytest.mark.usefixtures("no_socket_is_left_open"),
]
MAIL = ["Subject: dots", "", ".", "..two", "caf\N{LATIN SMALL LETTER E WITH ACUTE}"]
LOOSE = (1 << 16, 20, 20.0)


@pytest.fixture(scope="module")
def wires(library):
    return library("wires")


@asynccontextmanager
async def meeting(wires, client):
    """Gives a listener, while `client(port)` runs in a system thread. `got` gets its result."""
    got = []

    async def visit(port):
        got.append(await loops.in_thread(client, port))

    async with datsrt.open_runtime(), loops.tasks() as start:
        listener = await wires.listen()
        start(visit, wires.port(listener))
        yield listener, got


def connect(port):
    return socket.create_connection(("127.0.0.1", port), timeout=10)


def rest_of(peer):
    pieces = []
    with suppress(ConnectionResetError):
        while piece := peer.recv(1 << 16):
            pieces.append(piece)
    return b"".join(pieces)


def saying(*steps):
    """A client that sends bytes, sleeps for a number, or ends its data at None; then reads all."""

    def client(port):
        with connect(port) as peer:
            for step in steps:
                if step is None:
                    peer.shutdown(socket.SHUT_WR)
                else:
                    peer.sendall(step) if isinstance(step, bytes) else time.sleep(step)
            return rest_of(peer)

    return client


async def exchange(wires, serve, client):
    """What the client got, and the server's result or failure."""
    async with meeting(wires, client) as (listener, got):
        try:
            outcome = await serve(listener)
        except SessionFailed as failure:
            outcome = str(failure)
    return got[0], outcome


def echo(wires, limits=LOOSE):
    return lambda listener: wires.echo(listener, *limits)


@pytest.mark.parametrize("secure", [False, True])
async def test_poplib(wires, pem, secure):
    def client(port):
        trust = ssl.create_default_context(cafile=pem[0])
        trust.check_hostname = False
        pop = (partial(poplib.POP3_SSL, context=trust) if secure else poplib.POP3)(
            "127.0.0.1", port
        )
        for early in (pop.stat, partial(pop.pass_, "a secret")):
            with pytest.raises(poplib.error_proto, match="not now"):
                early()
        assert (pop.user("bo"), pop.pass_("a secret")) == (b"+OK", b"+OK bo")
        with pytest.raises(poplib.error_proto, match="not now"):
            pop.retr(2)
        return pop.stat(), pop.retr(1)[1], pop.quit()

    serve = lambda listener: wires.pop(listener, MAIL, *(pem if secure else ("", "")))  # noqa: E731
    lines = [line.encode() for line in MAIL]
    assert await exchange(wires, serve, client) == (((1, 320), lines, b"+OK"), None)


async def test_smtplib(wires):
    def client(port):
        with smtplib.SMTP("127.0.0.1", port, local_hostname="me") as smtp:
            smtp.helo()
            smtp.mail("a@b")
            assert smtp.docmd("DATA") == (503, b"not now")
            smtp.rcpt("c@d")
            return smtp.data("\r\n".join(MAIL).encode())

    async with meeting(wires, client) as (listener, got), await wires.smtp(listener) as ch:
        await ch.send("ready", "hello")
        heard = []
        for reply in ("ok", "ok", "ok", "go_on", "ok", "bye"):
            heard.append(await ch.offer())
            await ch.send(reply, "fine")
    assert got == [(250, b"fine")]
    assert heard == [
        *[("helo", "me"), ("mail", "<a@b>"), ("rcpt", "<c@d>")],
        *[("data",), ("text", MAIL), ("quit",)],
    ]


async def test_a_checked_client(wires):
    async with datsrt.open_runtime(), loops.tasks() as start:
        listener = await wires.listen()
        port = wires.port(listener)
        start(wires.pop, listener, MAIL, "", "")
        async with await wires.pop_client(port) as ch:
            await ch.recv("ready")
            for password, answer in (("wrong", ("denied", "no")), ("a secret", ("welcome", "bo"))):
                await ch.send("user", "bo")
                assert await ch.recv("ok") == ""
                await ch.send("pass", password)
                assert await ch.offer() == answer
            await ch.send("retr", 1)
            assert await ch.recv("text") == ("here", MAIL)
            await ch.send("quit")
            await ch.recv("bye")


LINES = {
    b"ALL -007 1e2 TRUE a  b c ": b"all -7 100.0 true a  b c ",
    b"all 1 .5 false \xff": b"all 1 0.5 false \xff",
    b"tYpE i": b"said binary",
    b"TYPE I 8": b"said I 8",
    b"TYPE ": b"said",
    b"550 no file": b"550 no file",
    b"above 4\npick 4\npick 7\nquit\npick 6": b"below 7\r\nno\r\nno\r\nno\r\nsaid 6",
    **dict.fromkeys([b"", b" quit", b"quit ", b"quit now", b"quitter", b"pick 1", b"-1 x"], b"no"),
    b"type a\rb": b"no",
    **dict.fromkeys([b"nap", b"nap nan", b"nap 1e999", b"nap 0 0", b"nap  0", b"nap 0_0"], b"no"),
    **dict.fromkeys([b"above 1.0", b"above +1", "above \u0663".encode()], b"no"),
    b"above " + b"9" * 641: b"no",
}


async def test_each_pipelined_line_is_answered_in_its_place(wires):
    said = b"".join(line + b"\r\n" for line in LINES) + b"quit\nunread\n"
    expected = b"".join(reply + b"\r\n" for reply in LINES.values()) + b"said bye\r\n"
    assert await exchange(wires, echo(wires), saying(said, None)) == (expected, None)


async def test_a_disconnect_at_every_byte_fails_the_session(wires):
    script = b"above 1\r\npick 2\nquit\r\n"

    def reset(data, port):
        with connect(port) as peer:
            peer.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            peer.sendall(data)

    for length in range(len(script)):
        replies, outcome = await exchange(wires, echo(wires), saying(script[:length], None))
        assert replies.count(b"\n") == script[:length].count(b"\n")
        assert outcome == "the peer has closed the connection"
        _, outcome = await exchange(wires, echo(wires), partial(reset, script[:length]))
        assert "connection" in outcome


@pytest.mark.parametrize(
    ("limits", "steps", "replies", "failure"),
    [
        ((8, 0, 9.0), [b"type 678\r\ntype 6789"], b"said 678\r\n", "more than 8 bytes"),
        ((99, 2, 9.0), [b"\n\n1\n\n\n\n"], b"no\r\nno\r\n1\r\nno\r\nno\r\n", "after 2 refusals"),
        ((99, 0, 9.0), [b"what\n"], b"", "'what' is no all or binary"),
        ((99, 0, 0.05), [b"qu"], b"", "sent no line in 0.05 seconds"),
    ],
)
async def test_the_limits(wires, limits, steps, replies, failure):
    got, outcome = await exchange(wires, echo(wires, limits), saying(*steps))
    assert got == replies
    assert failure in outcome


async def test_the_programs_own_work_is_no_silence(wires):
    async with datsrt.open_runtime(), loops.tasks() as start:
        listener = await wires.listen()
        with connect(wires.port(listener)) as peer:
            peer.sendall(b"nap 0.4\n")
            start(wires.echo, listener, 99, 0, 0.3)
            assert await loops.in_thread(peer.recv, 99) == b"said awake\r\n"
            peer.sendall(b"quit\n")
            assert await loops.in_thread(rest_of, peer) == b"said bye\r\n"


async def test_a_codec_has_a_limit_on_a_message(wires):
    said = b"helo\nmail from:a\nrcpt to:b\ndata\n" + b"\n" * 600
    async with meeting(wires, saying(said)) as (listener, _), await wires.smtp(listener) as ch:
        for reply in ("ready", "ok", "ok", "ok"):
            await ch.send(reply, "")
            await ch.offer()
        await ch.send("go_on", "")
        with pytest.raises(SessionFailed, match="a message of more than 1000 bytes"):
            await ch.offer()


async def test_a_timed_wait_ends_halfway_through_a_line_and_a_race_cancels_the_end(wires):
    for ending, replies, sign in ((b"\nquit\n", b"12\r\nsaid bye\r\n", 1), (b"\n", b"12\r\n", -1)):
        async with datsrt.open_runtime():
            listener = await wires.listen()
            with connect(wires.port(listener)) as peer:
                peer.sendall(b"what\n12")
                async with loops.tasks() as start:
                    start(send_late, peer, ending)
                    assert await wires.echo_patiently(listener) * sign > 0
                assert await loops.in_thread(rest_of, peer) == b"no\r\n" + replies


async def send_late(peer, data):
    for _ in range(5):
        await loops.sleep(0.01)
    peer.sendall(data)


@pytest.mark.parametrize(
    ("message", "why"),
    [
        (("pair", "a", "b\r\nstop"), "a CR or an LF"),
        (("pair", "a\n", "b"), "a CR or an LF"),
        (("pair", "a b", "c"), "has a space"),
        (("pair", "", "c d"), "is empty"),
        (("real", float("inf")), "not finite"),
        (("line", "."), "would be read as stop"),
    ],
)
async def test_a_payload_adds_no_line_and_no_field(wires, message, why):
    async with meeting(wires, saying()) as (listener, got):
        ch = await wires.speak(listener, 9.0)
        await ch.send("line", "..")
        with pytest.raises(SessionFailed, match=f"cannot send {message[0]}: .*{why}"):
            await ch.send(*message)
    assert got == [b"..\r\n"]


async def test_the_last_reply_arrives_though_the_peer_still_talks(wires):
    text = "x" * 5_000_000
    async with meeting(wires, saying(b"unread\n", 0.05)) as (listener, got):  # noqa: SIM117
        async with await wires.speak(listener, 9.0) as ch:
            await ch.send("line", text)
            await ch.send("stop")
    assert got == [f"{text}\r\n.\r\n".encode()]


async def test_a_peer_that_does_not_read_is_silent(wires):
    async with datsrt.open_runtime():
        listener = await wires.listen()
        with connect(wires.port(listener)):
            ch = await wires.speak(listener, 0.05)
            with pytest.raises(SessionFailed, match="read nothing"):
                await ch.send("line", "x" * 30_000_000)


async def test_json(wires):
    tea = {"count": 2, "item": "tea\n"}
    wrong = [{"order": [[{"count": 0, "item": ""}]]}, {"order": []}, {"order": {"a": 1}}, {}, []]
    said = "".join(f"{json.dumps(each)}\n" for each in [*wrong, {"ORDER": [[tea]]}]).encode()
    async with meeting(wires, saying(said)) as (listener, got):
        ch = await wires.shop(listener)
        assert await ch.recv("order") == [tea]
        await ch.send("total", 1, tea)
        async with loops.within(0.02) as wait:
            await ch.offer()
        assert wait.expired
        async with loops.tasks() as start:
            start(refused_offer, ch)
            await loops.sleep(0.02)
            ch.cancel()
    assert [*map(json.loads, got[0].splitlines())] == [{"refused": []}] * 5 + [{"total": [1, tea]}]


async def refused_offer(ch):
    with pytest.raises(datsrt.ProtocolError, match="was cancelled"):
        await ch.offer()


async def test_a_codec_of_bytes_and_one_that_fails(wires):
    async with meeting(wires, saying(b"3\xff\r", 0.02, b"\n0")) as (listener, got):
        ch = await wires.framed(listener)
        assert await ch.recv("ask") == b"\xff\r\n"
        await ch.send("tell", (1, "a b"))
        with pytest.raises(SessionFailed, match=r"the codec has failed: wires\.dats:\d+: assert"):
            await ch.offer()
    assert got == [b'[1,"a b"]']


SEEDS = {
    "lines": [b"all 1 2.5 true a b c", b"type i", b"TYPE x y", b"200 fine"],
    "json": [
        b'{"all":[1,2.5,true,"a","b c"]}',
        b'{"type i":[]}',
        b'{"TYPE":["x"]}',
        b'{"":[2,""]}',
    ],
}
PIECES = [
    *(bytes([byte]) for byte in b' \r\t\0\xff\xc3-.e09"\\[]{},:'),
    *(b"9" * 700, b"[" * 2000, b"\\ud800", b"\\n", b"null", b"NaN", b"1e999", "\u212a".encode()),
]


@pytest.mark.parametrize("codec", SEEDS)
async def test_any_line_gets_one_answer_and_what_is_accepted_reads_back(wires, codec):
    chance = random.Random(1)

    def mutant():
        line = bytearray(chance.choice(SEEDS[codec]))
        for _ in range(chance.randrange(3)):
            at = chance.randrange(len(line) + 1)
            line[at : at + chance.randrange(3)] = chance.choice([b"", *PIECES])
        return bytes(line)

    def client(port):
        with connect(port) as peer, peer.makefile("rwb", buffering=1 << 16) as file:

            def ask(line):
                file.write(line + b"\n")
                file.flush()
                return file.readline().removesuffix(b"\r\n")

            replies = [ask(mutant()) for _ in range(1000)]
            for reply in replies:
                assert reply
                assert b"all" not in reply[:5] or ask(reply) == reply
            ask(b"quit" if codec == "lines" else b'{"quit":[]}')
            return replies.count(b"no")

    serve = echo(wires) if codec == "lines" else wires.echo_json
    refused, outcome = await exchange(wires, serve, client)
    assert outcome is None
    assert 200 < refused < 800
