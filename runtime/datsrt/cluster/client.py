"""A member's three connections to its server, and the script that it calls there.

Wake-ups have a connection of their own, since the server drops a subscriber that has a few large
replies unread. So has the lease, which must not wait for the event loop.
"""

from __future__ import annotations

import re
import ssl
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib.resources import files
from typing import Any

import msgspec

from datsrt import hosts
from datsrt.cluster.address import Address
from datsrt.cluster.connection import Connection, ErrorReply

# The version of the keys, notices and messages. Processes of two versions never meet.
WIRE_VERSION = 1
# Keys outlast the lease, so that a peer can still read what a dead process had sent.
LEASES_PER_EXPIRY = 6
RETRY_SECONDS = 0.1
_PASSING_CODES = ("BUSY", "LOADING")
_BROKEN_TLS = (ssl.SSLEOFError, ssl.SSLZeroReturnError, ssl.SSLSyscallError)

_encode = msgspec.json.Encoder().encode


class Disconnected(Exception):
    """The server cannot be used. The text is fit to be the cause of a `SessionFailed`."""


class Unreachable(Disconnected):
    """Trying again may help. The call may or may not have run."""


class Client:
    def __init__(self, address: Address, member: str) -> None:
        self._address = address
        self._member = member
        self._expiry = str(round(address.lease * LEASES_PER_EXPIRY * 1000))
        self._lease = str(round(address.lease * 1000))
        self._calls, self._notices, self.renewals = (
            Connection(address, f"datsc-{member}") for _ in range(3)
        )
        self._prefix = ""
        self._script = b""

    async def join(self) -> None:
        """Connects, subscribes to wake-ups, and takes a lease."""
        self.close()
        self._prefix = ""
        with self._translating(self._calls):
            await self._calls.open()
            await self._load_script(self._calls)
        await self._subscribe()
        await self.renew("join")

    async def renew(self, verb: str) -> None:
        await self._run(self.renewals, verb, self._lease, ())

    async def call(self, verb: str, given: object = "", batches: Sequence[bytes] = ()) -> Any:
        return await self._run(self._calls, verb, given, batches)

    async def listen(self, hear: Callable[[bytes], None], missed: Callable[[], None]) -> None:
        """Until it is cancelled. Calls `missed` after any time in which it could not hear."""
        while True:
            with suppress(Disconnected):  # the calls find out whether that is for good
                if not self._notices.is_open:
                    await self._subscribe()
                    missed()
                while True:
                    match await self._next_push():
                        case [b"message", _, notice]:
                            hear(notice)
            await hosts.running().sleep(RETRY_SECONDS)

    def close(self) -> None:
        """Leaves `renewals` open, which another thread may be using."""
        self._calls.close()
        self._notices.close()

    async def _subscribe(self) -> None:
        with self._translating(self._notices):
            await self._notices.open()
            await self._notices.ask("SUBSCRIBE", f"{self._prefix}wake:{self._member}")

    async def _next_push(self) -> Any:
        with self._translating(self._notices):
            try:
                return await self._notices.receive()
            except TimeoutError:  # only asking tells an idle connection from a lost one
                return await self._notices.ask("PING")

    async def _run(
        self, connection: Connection, verb: str, given: object, batches: Sequence[bytes]
    ) -> Any:
        request = _encode((verb, self._member, self._expiry, given))
        with self._translating(connection):
            if not connection.is_open:
                await connection.open()
            while True:
                try:
                    return await connection.ask("EVALSHA", self._script, 0, request, *batches)
                except ErrorReply as error:
                    if error.code != "NOSCRIPT":
                        raise
                await self._load_script(connection)

    async def _load_script(self, connection: Connection) -> None:
        """Each run of a server has its own keys, and so its own script.

        A restart or a failover, which may have lost writes, therefore ends every session even if
        the data is still there. A server that has only forgotten the script gets it again.
        """
        run = re.search(rb"run_id:(\w{8})", await connection.ask("INFO", "server"))
        if run is None:
            raise Disconnected(f"the server at {self._address} reports no run_id")
        prefix = f"datsc:{self._address.namespace}:{WIRE_VERSION}:{run[1].decode()}:"
        if self._prefix not in ("", prefix):
            raise Disconnected(f"the server at {self._address} has restarted")
        self._prefix = prefix
        text = files(__package__).joinpath("exchange.lua").read_text(encoding="utf-8")
        self._script = await connection.ask("SCRIPT", "LOAD", f"local PREFIX = '{prefix}' {text}")

    @contextmanager
    def _translating(self, connection: Connection) -> Iterator[None]:
        """Any exception closes the connection, on which a reply may still be due."""
        try:
            yield
        except BaseException as error:
            connection.close()
            if not isinstance(error, OSError | ErrorReply):
                raise
            server = f"the server at {self._address}"
            detail = " ".join(self._address.without_password(str(error)).split())
            if _may_pass(error):
                raise Unreachable(f"cannot reach {server}: {detail}") from None
            raise Disconnected(f"{server} refuses: {detail}") from None


def _may_pass(error: Exception) -> bool:
    if isinstance(error, ErrorReply):
        return error.code in _PASSING_CODES
    if isinstance(error, ssl.SSLError):
        return isinstance(error, _BROKEN_TLS)
    return True
