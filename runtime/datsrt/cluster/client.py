"""The one connection of a member to its server, and the script that it calls there."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from importlib.resources import files
from typing import Any

import glide
import msgspec

from datsrt.cluster.address import Address

# The version of the keys, notices and messages. Processes of two versions never meet.
WIRE_VERSION = 1
# Keys outlast the lease, so that a peer can still read what a dead process had sent.
LEASES_PER_EXPIRY = 6
_REFUSALS = re.compile(r"NOAUTH|WRONGPASS|NOPERM|auth|certificate|DB index", re.IGNORECASE)
_PASSING = re.compile(r"\bBUSY\b|LOADING|connection|broken pipe|reset by peer|timed out", re.I)

_encode = msgspec.json.Encoder().encode


class Disconnected(Exception):
    """The server cannot be used. The text is fit to be the cause of a `SessionFailed`."""


class Unreachable(Disconnected):
    """Trying again may help. The call may or may not have run."""


class Client:
    def __init__(self, address: Address, member: str, hear: Callable[[bytes], None]) -> None:
        self._address = address
        self._member = member
        self._hear = hear
        self._expiry = str(round(address.lease * LEASES_PER_EXPIRY * 1000))
        self._lease = str(round(address.lease * 1000))
        self._glide: glide.GlideClient | None = None
        self._script = ""

    async def join(self) -> None:
        """Connects, listens for wake-ups, and takes a lease."""
        await self.close()
        try:
            glide.Logger.init(glide.LogLevel.OFF)  # it would write to the program's output
            client = self._glide = await glide.GlideClient.create(self._configuration())
            # Each run of a server has its own keys and its own script. So a restart or a failover,
            # which may have lost writes, ends every session even if the data is still there.
            run = re.search(rb"run_id:(\w{8})", await client.info([glide.InfoSection.SERVER]))
            if run is None:
                raise Disconnected(f"the server at {self._address} reports no run_id")
            prefix = f"datsc:{self._address.namespace}:{WIRE_VERSION}:{run[1].decode()}:"
            text = files(__package__).joinpath("exchange.lua").read_text(encoding="utf-8")
            digest = await client.custom_command(
                ["SCRIPT", "LOAD", f"local PREFIX = '{prefix}' {text}"]
            )
            assert isinstance(digest, bytes)
            self._script = digest.decode()
            wake = f"{prefix}wake:{self._member}"
            # Fails plainly if forbidden, where subscribing would time out.
            await client.publish("", wake)
            await client.subscribe({wake}, self._timeout)
        except glide.GlideError as error:
            raise self._translated(error) from None
        await self.renew("join")

    async def renew(self, verb: str) -> None:
        await self.call(verb, self._lease)

    async def call(self, verb: str, given: object = "", batches: Sequence[bytes] = ()) -> Any:
        assert self._glide is not None
        request = _encode((verb, self._member, self._expiry, given))
        try:
            return await self._glide.custom_command(
                [b"EVALSHA", self._script, b"0", request, *batches]
            )
        except glide.GlideError as error:
            raise self._translated(error) from None

    async def close(self) -> None:
        client, self._glide = self._glide, None
        if client is not None:
            await client.close()

    @property
    def _timeout(self) -> int:
        return round(self._address.lease * 400)

    def _configuration(self) -> glide.GlideClientConfiguration:
        address = self._address
        credentials = glide.ServerCredentials(address.password, address.user or None)
        tls = glide.TlsAdvancedConfiguration(None, address.ca, address.cert, address.key)
        return glide.GlideClientConfiguration(
            [glide.NodeAddress(address.host, address.port)],
            use_tls=address.tls,
            credentials=credentials if address.password else None,
            database_id=address.database,
            client_name=f"datsc-{self._member}",
            request_timeout=self._timeout,
            reconnect_strategy=glide.BackoffStrategy(num_of_retries=3, factor=20, exponent_base=2),
            pubsub_subscriptions=glide.GlideClientConfiguration.PubSubSubscriptions(
                {}, lambda push, _: self._hear(push.message), None
            ),
            advanced_config=glide.AdvancedGlideClientConfiguration(
                connection_timeout=self._timeout,
                tls_config=tls if address.tls else None,
                pubsub_reconciliation_interval=self._timeout // 2,
            ),
            lazy_connect=True,  # or connecting would block the event loop
        )

    def _translated(self, error: glide.GlideError) -> Disconnected:
        server = f"the server at {self._address}"
        detail = " ".join(self._address.without_password(str(error)).split())
        if re.search("NoScript", detail, re.IGNORECASE):
            return Disconnected(f"{server} has restarted")
        passing = type(error) is not glide.RequestError or _PASSING.search(detail)
        if passing and not _REFUSALS.search(detail):
            return Unreachable(f"cannot reach {server}: {detail}")
        return Disconnected(f"{server} refuses: {detail}")
