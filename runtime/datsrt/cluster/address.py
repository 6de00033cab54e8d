"""The URL of a cluster. No message quotes it, since any part of a mistyped one may be a secret."""

from __future__ import annotations

import re
import ssl
from dataclasses import dataclass, field
from math import isfinite
from typing import Any
from urllib.parse import unquote, urlsplit

_USES_TLS = {"valkey": False, "redis": False, "valkeys": True, "rediss": True}
_FORM = "valkey://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE][?OPTION=VALUE&...]"
_FILES = ("ca", "cert", "key")
_RANGES = {"lease": (0.2, 3600), "wait": (0, 3600), "drain": (0, 86400), "limit": (64, 1 << 28)}


class BadAddress(ValueError):
    """A cluster's URL cannot be used."""


@dataclass(frozen=True)
class Address:
    host: str
    port: int = 6379
    database: int = 0
    tls: ssl.SSLContext | None = field(default=None, repr=False)
    user: str = field(default="", repr=False)
    password: str = field(default="", repr=False)
    namespace: str = "default"
    lease: float = 5  # seconds of silence after which a process or the server counts as dead
    wait: float = 5  # seconds for which a request waits for its name to be published
    drain: float = 30  # seconds that open sessions get after a signal
    limit: int = 16 << 20  # bytes in one message

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    def without_password(self, text: str) -> str:
        """For text that the server wrote."""
        return text.replace(self.password, "***") if self.password else text


def parse(url: str) -> Address:
    malformed = BadAddress(f"a cluster's URL has the form {_FORM}")
    try:
        parts = urlsplit(url)
        port = parts.port
        parts.netloc.encode()  # both as connecting will
        (parts.hostname or "").encode("idna")
    except ValueError:
        raise malformed from None
    if parts.scheme not in _USES_TLS or not parts.hostname or port == 0:
        raise malformed
    if "#" in url or "@" in parts.path + parts.query:
        raise BadAddress("in a cluster's URL, write / ? # @ in a password as %2F %3F %23 %40")
    if not re.fullmatch(r"/?[0-9]{0,6}", parts.path):
        raise malformed
    pairs = [option.partition("=") for option in parts.query.split("&") if option]
    options = {name: _option(name, unquote(value)) for name, _, value in pairs}
    if options.keys() & _FILES and not _USES_TLS[parts.scheme]:
        raise BadAddress("the cluster options ca, cert and key need a valkeys:// URL")
    if ("cert" in options) != ("key" in options):
        raise BadAddress("the cluster options cert and key go together")
    if parts.username and parts.password is None:
        raise BadAddress("in a cluster's URL, a colon comes before the password")
    pem_files = [options.pop(name, None) for name in _FILES]
    return Address(
        parts.hostname,
        port or Address.port,
        int(parts.path[1:] or 0),
        _tls(*pem_files) if _USES_TLS[parts.scheme] else None,
        unquote(parts.username or ""),
        unquote(parts.password or ""),
        **options,
    )


def _tls(ca: str | None, cert: str | None, key: str | None) -> ssl.SSLContext:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)  # which checks the certificate and its name
    options = "option ca"
    try:
        if ca is None:
            context.load_default_certs()
        else:
            context.load_verify_locations(ca)
        options = "options cert and key"
        if cert is not None:
            context.load_cert_chain(cert, key, password="")  # or OpenSSL would prompt for one
    except (OSError, ValueError):
        raise BadAddress(f"cannot read PEM data from the cluster {options}") from None
    return context


def _option(name: str, text: str) -> Any:
    if name == "namespace":
        if not re.fullmatch(r"[A-Za-z0-9_.-]{1,64}", text):
            raise BadAddress("a cluster's namespace is 1 to 64 letters, digits and . _ -")
        return text
    if name in _FILES:
        return text
    if name not in _RANGES:
        known = ", ".join(["namespace", *_RANGES, *_FILES])
        raise BadAddress(f"the options of a cluster's URL are {known}")
    least, most = _RANGES[name]
    try:
        number = int(text) if name == "limit" else float(text)
    except ValueError:
        number = -1
    if not (least <= number <= most and isfinite(number)):
        raise BadAddress(f"the cluster option {name} is a number from {least} to {most}")
    return number
