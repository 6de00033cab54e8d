"""TLS on bytes in memory. A socket of `ssl` could not be read by one thread as another writes."""

from __future__ import annotations

import ssl
from contextlib import suppress


class Cipher:
    """Each method may raise `ssl.SSLError`, which is an `OSError`."""

    def __init__(self, context: ssl.SSLContext, server: str | None) -> None:
        """`server` is the name that the peer must prove, or None if this side is the server."""
        self.incoming, self.outgoing = ssl.MemoryBIO(), ssl.MemoryBIO()
        self._tls = context.wrap_bio(self.incoming, self.outgoing, server is None, server)

    def shake_hands(self) -> bool:
        """False if more must come in first."""
        try:
            self._tls.do_handshake()
        except ssl.SSLWantReadError:
            return False
        return True

    def decrypt(self, data: bytes, plain: bytearray) -> bool:
        """Adds to `plain`, and tells whether the peer has said farewell."""
        self.incoming.write(data)
        try:
            while piece := self._tls.read(1 << 14):
                plain += piece
        except ssl.SSLWantReadError:
            return False
        except ssl.SSLZeroReturnError:
            pass
        return True

    def encrypt(self, data: bytes) -> bytes:
        rest = memoryview(data)
        while rest:
            rest = rest[self._tls.write(rest) :]
        return self.outgoing.read()

    def farewell(self) -> bytes:
        with suppress(ssl.SSLError):  # it would go on to wait for the peer's
            self._tls.unwrap()
        return self.outgoing.read()
