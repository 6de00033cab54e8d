"""atssrc/examples/servers, with real clients."""

import random
import socket
import struct
from concurrent.futures import ThreadPoolExecutor

import pytest

from support import EXAMPLES
from support.command import datsc
from support.servers import serving

both_modes = pytest.mark.parametrize("mode", ["buffered", "sync"])


def joined(server, **options):
    """A member of the chat, once the room has it."""
    member = server.connect(**options)
    assert member.ask("hello").endswith(": hello")
    return member


def reset(client):
    client.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    client.close()


@both_modes
def test_the_chat_tells_everyone_and_survives_its_members(mode):
    with serving("chat", flags=["--channels", mode]) as server:
        first, second = joined(server), joined(server)
        assert first.hear() == "2: hello"
        assert first.ask("hi") == second.hear() == "1: hi"
        second.close()
        assert first.hear() == "2 has left"
        reset(joined(server))
        assert [first.hear(), first.hear()] == ["3: hello", "3 has left"]
        server.connect().say("x" * 5000)
        assert first.hear() == "4 has left"


def test_a_member_that_stops_reading_delays_nobody_and_is_dropped():
    with serving("chat") as server:
        deaf, talker = joined(server, receive_buffer=4096), joined(server)
        for _ in range(20_000):  # far more than the system's buffers hold
            if (heard := talker.ask("x" * 4000)) == "1 has left":
                break
            assert heard == "2: " + "x" * 4000
        else:
            pytest.fail("the member was never dropped")
        assert deaf.input.read().startswith(b"2: hello\n2: xxx")


@both_modes
def test_the_bank_keeps_its_total_under_many_clients(mode):
    def shop(seed):
        client, chance = server.connect(), random.Random(seed)
        for _ in range(30):
            order = [chance.randrange(4), chance.randrange(4), chance.randint(1, 900)]
            assert client.ask(str(order)) in ("done", "refused")
            balances = [int(word) for word in client.ask("").split()[1:]]
            assert sum(balances) == 3000 and min(balances) >= 0
        client.say("[0, 1, 1]")
        reset(client)

    with serving("bank", flags=["--channels", mode]) as server:
        client = server.connect()
        answers = [client.ask(line) for line in ("[0, 1, 800]", "[0, 2, 800]", "[0, 1, -5]", "")]
        assert answers == ["done", "refused", "what?", "balances 200 1800 1000"]
        with ThreadPoolExecutor(20) as threads:
            list(threads.map(shop, range(20)))
        assert client.ask("").startswith("balances ")


def test_a_bank_that_makes_money_is_refused(write):
    for name in ("bank.dats", "lines.hats"):
        text = (EXAMPLES / "servers" / name).read_text(encoding="utf-8")
        write(name, text.replace("add(less, to, k)", "add(less, to, k + 1)"))
    status, _, errors = datsc("check", "bank.dats")
    assert status == 1 and "error[index-unproved]" in errors


def test_the_job_queue_answers_more_clients_than_it_has_workers():
    with serving("job_queue", 2, 30) as server:
        clients = [server.connect() for _ in range(8)]
        for client in clients:
            client.say("1000")
        reset(clients.pop())
        assert [client.hear() for client in clients] == ["168"] * 7
        assert clients[0].ask("-1").startswith("failed: ")
        assert clients[0].ask("10") == "4"


def test_the_job_queue_stops_a_job_that_takes_too_long():
    with serving("job_queue", 1, 0.6) as server:
        client = server.connect()
        assert client.ask(str(10**12)) == "timed out"
        assert "4" in (client.ask("10") for _ in range(10))  # a busy machine may time these out too
