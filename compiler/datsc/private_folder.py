"""A small store of files that only this user can have written. Any fault is just a miss."""

from __future__ import annotations

import os
import stat
from contextlib import suppress
from hashlib import sha256

MOST_FILES = 256
MOST_BYTES = 64 * 2**20

_SUFFIX = ".datsc-run"
_CHECKSUM_BYTES = sha256().digest_size
_OTHERS_WRITE = stat.S_IWGRP | stat.S_IWOTH


class PrivateFolder:
    def __init__(self, path: str) -> None:
        self._path = os.path.realpath(path)

    def read(self, name: str) -> bytes | None:
        with suppress(OSError):
            if not self._is_private():
                return None
            # Without waiting, in case it is a pipe.
            path = os.path.join(self._path, name + _SUFFIX)
            with open(path, "rb", opener=_open_without_surprises) as file:
                status = os.fstat(file.fileno())
                if not stat.S_ISREG(status.st_mode) or not _is_only_mine(status):
                    return None
                checksum, data = file.read(_CHECKSUM_BYTES), file.read(MOST_BYTES)
            if checksum == _checksum(name, data):
                with suppress(OSError):
                    os.utime(path)  # those that are read stay longest
                return data
        return None

    def write(self, name: str, data: bytes) -> None:
        """A reader finds the old file or the new one, and never a part of either."""
        if len(data) > MOST_BYTES // 4:
            return
        with suppress(OSError):
            if not _is_safe_above(self._path):
                return
            _make_folders(self._path)
            if self._is_private():
                draft = os.path.join(self._path, f"{name}.{os.urandom(8).hex()}{_SUFFIX}")
                try:
                    with open(draft, "xb", opener=_open_without_surprises) as file:
                        file.write(_checksum(name, data) + data)
                    os.replace(draft, os.path.join(self._path, name + _SUFFIX))
                finally:
                    with suppress(FileNotFoundError):
                        os.unlink(draft)
                self._drop_oldest()

    def _is_private(self) -> bool:
        return _is_only_mine(os.stat(self._path)) and _is_safe_above(self._path)

    def _drop_oldest(self) -> None:
        files = []
        for name in os.listdir(self._path):
            if name.endswith(_SUFFIX):
                with suppress(FileNotFoundError):  # another run is doing the same
                    status = os.lstat(path := os.path.join(self._path, name))
                    files.append((status.st_mtime_ns, status.st_size, path))
        total = 0
        for count, (_, size, path) in enumerate(sorted(files, reverse=True), 1):
            total += size
            if count > MOST_FILES or total > MOST_BYTES:
                with suppress(OSError):
                    os.unlink(path)


def _checksum(name: str, data: bytes) -> bytes:
    return sha256(name.encode() + data).digest()


def _open_without_surprises(path: str, flags: int) -> int:
    return os.open(path, flags | os.O_NOFOLLOW | os.O_NONBLOCK, 0o600)


def _is_only_mine(status: os.stat_result) -> bool:
    return status.st_uid == os.geteuid() and not status.st_mode & _OTHERS_WRITE


def _is_safe_above(path: str) -> bool:
    """Whether nobody else could put another folder in this one's place."""
    while (parent := os.path.dirname(path)) != path:
        path = parent
        with suppress(FileNotFoundError):
            status = os.stat(path)
            is_open = status.st_mode & _OTHERS_WRITE and not status.st_mode & stat.S_ISVTX
            if is_open or status.st_uid not in (0, os.geteuid()):
                return False
    return True


def _make_folders(path: str) -> None:
    """`os.makedirs` would leave the modes of the outer ones to the umask."""
    if not os.path.isdir(path):
        _make_folders(os.path.dirname(path))
        with suppress(FileExistsError):
            os.mkdir(path, 0o700)
