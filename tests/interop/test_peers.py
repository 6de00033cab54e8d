"""What a server can learn of a peer, and peers that are slow, on the loopback interface."""

import socket
import struct
import sys

import pytest

import datsrt
from support import loops

pytestmark = pytest.mark.parametrize("loop", loops.REAL)


@pytest.fixture(scope="module")
def peers(library):
    return library("peers")


@pytest.mark.parametrize(("count", "size"), [(300, 1), (1, 8_000_000)])
async def test_a_send_that_must_wait_goes_once(peers, count, size):
    async with datsrt.open_runtime():
        assert await peers.converse(count, "x" * size) == count


@pytest.mark.parametrize("reading_ahead", [False, True])
async def test_a_hang_up_is_seen_and_no_message_is_lost(peers, reading_ahead):
    async with datsrt.open_runtime():
        assert await peers.hang_up(reading_ahead) == (False, True, "last words")
        assert not await peers.hang_up_without_a_wire()


async def test_a_send_gives_up_on_a_peer_that_reads_nothing(peers):
    async with datsrt.open_runtime():
        assert await peers.send_in_time(bytes(30_000_000)) == (True, False, "ClosedResourceError")


@pytest.mark.skipif(sys.platform != "linux", reason="needs 127.0.0.2")
async def test_a_peer_keeps_its_address_after_a_reset(peers):
    async with datsrt.open_runtime():
        listener = await peers.listen()
        address = ("127.0.0.1", peers.port(listener))
        with socket.create_connection(address, source_address=("127.0.0.2", 0)) as gone:
            gone.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        assert await peers.addresses(listener) == ("127.0.0.2", "127.0.0.1")
