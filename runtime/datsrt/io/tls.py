"""Turns TLS on for a stream."""

from __future__ import annotations

from datsrt.errors import PythonError
from datsrt.importing import standard_library_first
from datsrt.interop.resources import Resource
from datsrt.io.tcp import connection_of, fetch, push
from datsrt.scheduler import current

with standard_library_first():
    import ssl

    from datsrt.io.cipher import Cipher
    from datsrt.io.connection import Connection, fault

HANDSHAKE_SECONDS = 60.0


def identity(certificate: str, key: str) -> ssl.SSLContext:
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.options |= ssl.OP_NO_RENEGOTIATION
    context.num_tickets = 0  # a client that closes with one unread would reset the connection
    try:
        context.load_cert_chain(certificate, key, password="")  # or it would ask at the terminal
    except (OSError, ValueError) as error:
        raise fault(error) from None
    return context


def trust(authorities: str | None = None) -> ssl.SSLContext:
    if authorities == "":  # `ssl` would take the system's
        raise PythonError("FileNotFoundError", "the name of the file is empty")
    try:
        context = ssl.create_default_context(cafile=authorities)
    except (OSError, ValueError) as error:
        raise fault(error) from None
    context.options |= ssl.OP_NO_RENEGOTIATION
    return context


async def start(stream: Resource, context: ssl.SSLContext, server: str | None = None) -> None:
    connection = connection_of(stream)
    try:
        if connection.cipher:
            raise ValueError("the stream already has TLS")
        if not connection.may_send:
            raise ValueError("the stream has ended")
        cipher = Cipher(context, server)
        await _shake_hands(connection, cipher)
        connection.ended |= cipher.decrypt(b"", connection.ahead)
    except BaseException as error:
        connection.spoil()
        if isinstance(error, OSError | ValueError):
            raise fault(error) from None
        raise
    connection.cipher = cipher


async def _shake_hands(connection: Connection, cipher: Cipher) -> None:
    """What was read ahead counts as part of the handshake, and so never as encrypted data."""
    deadline = current.get().host.now() + HANDSHAKE_SECONDS
    while True:
        cipher.incoming.write(connection.take(len(connection.ahead)))
        if connection.ended:
            cipher.incoming.write_eof()
        try:
            done = cipher.shake_hands()
        except ssl.SSLError:
            connection.push(cipher.outgoing.read())  # tells the peer why
            raise
        await push(connection, cipher.outgoing.read())
        if done:
            return
        if not await fetch(connection, deadline):
            raise TimeoutError("the peer has not finished the TLS handshake")
