"""Files under a root folder. No name leads out of it, and no link is followed inside it."""

import os
import posixpath
import secrets
import stat
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

import trio

CHUNK = 65536
_DRAFT = ".draft-"
_FOLDER = os.O_RDONLY | os.O_DIRECTORY


class Refused(Exception):
    """Its message is for the client, so it does not show where the root is."""


@contextmanager
def _refusing(name: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise Refused(f"{name}: {error.strerror}") from None


def _open_folder(root: str, name: str) -> tuple[int, str]:
    """The folder that holds a file, and the file's own name.

    Each step starts from an open folder, so swapping in a link meanwhile achieves nothing.
    """
    *folders, last = parts = name.split("/")
    if "\0" in name or any(part in ("", ".", "..") or part.startswith(_DRAFT) for part in parts):
        raise Refused(f"{name}: not a name inside the root")
    folder = os.open(root, _FOLDER)
    for part in folders:
        outer = folder
        try:
            folder = os.open(part, _FOLDER | os.O_NOFOLLOW, dir_fd=outer)
        finally:
            os.close(outer)
    return folder, last


@contextmanager
def _holder(root: str, name: str) -> Iterator[tuple[int, str]]:
    """`_open_folder` for the length of a block. Here "." names the root."""
    with _refusing(name):
        folder, last = (os.open(root, _FOLDER), ".") if name == "." else _open_folder(root, name)
        try:
            yield folder, last
        finally:
            os.close(folder)


def _regular(folder: int, last: str, name: str) -> os.stat_result:
    status = os.lstat(last, dir_fd=folder)
    if not stat.S_ISREG(status.st_mode):
        raise Refused(f"{name}: not a regular file")
    return status


def locate(here: str, path: str) -> str:
    """A path that climbs out of the root keeps its "..", and so is refused when it is used."""
    return posixpath.normpath(posixpath.join(here, path).lstrip("/"))


def find_folder(root: str, here: str, path: str) -> str:
    """The root is its own parent."""
    there = posixpath.normpath("/" + locate(here, path))
    with _holder(root, there[1:] or ".") as (folder, last):
        os.close(os.open(last, _FOLDER | os.O_NOFOLLOW, dir_fd=folder))
    return there


def file_size(root: str, name: str) -> int:
    with _holder(root, name) as (folder, last):
        return _regular(folder, last, name).st_size


def delete_file(root: str, name: str) -> None:
    with _holder(root, name) as (folder, last):
        _regular(folder, last, name)
        os.unlink(last, dir_fd=folder)


async def look_at(root: str, name: str) -> list[dict[str, str]]:
    def items() -> Iterator[dict[str, str]]:
        with _holder(root, name) as (folder, last), ExitStack() as cleanup:
            if not stat.S_ISDIR(os.lstat(last, dir_fd=folder).st_mode):
                yield _item(last, _regular(folder, last, name))
                return
            inner = os.open(last, _FOLDER | os.O_NOFOLLOW, dir_fd=folder)
            cleanup.callback(os.close, inner)
            for each in sorted(os.listdir(inner)):
                with suppress(FileNotFoundError):
                    status = os.lstat(each, dir_fd=inner)
                    is_plain = stat.S_ISREG(status.st_mode) or stat.S_ISDIR(status.st_mode)
                    if is_plain and not each.startswith(_DRAFT):
                        yield _item(each, status)

    return await trio.to_thread.run_sync(list, items())


def _item(name: str, status: os.stat_result) -> dict[str, str]:
    is_recent = 0 <= time.time() - status.st_mtime < 180 * 24 * 3600
    when = time.strftime("%b %d %H:%M" if is_recent else "%b %d  %Y", time.gmtime(status.st_mtime))
    mode = stat.filemode(status.st_mode)
    return {"name": name, "details": f"{mode} 1 owner group {status.st_size:12} {when}"}


async def list_files(root: str) -> list[dict[str, object]]:
    def walk() -> Iterator[tuple[str, int]]:
        for path, _, names, folder in os.fwalk(os.path.realpath(root)):
            for name in names:
                with suppress(FileNotFoundError):
                    status = os.stat(name, dir_fd=folder, follow_symlinks=False)
                    if stat.S_ISREG(status.st_mode) and not name.startswith(_DRAFT):
                        inside = os.path.relpath(os.path.join(path, name), os.path.realpath(root))
                        yield inside, status.st_size

    found = await trio.to_thread.run_sync(lambda: sorted(walk()))
    return [{"name": name, "size": size} for name, size in found]


class Source:
    def __init__(self, descriptor: int) -> None:
        self._file = os.fdopen(descriptor, "rb")

    async def read(self) -> bytes:
        return await trio.to_thread.run_sync(self._file.read, CHUNK)

    def close(self) -> None:
        self._file.close()


def open_source(root: str, name: str) -> tuple[Source, int]:
    """The file, and the number of its chunks."""
    with _refusing(name), ExitStack() as cleanup:
        folder, last = _open_folder(root, name)
        cleanup.callback(os.close, folder)
        # Without O_NONBLOCK, opening a named pipe would wait for a writer.
        descriptor = os.open(last, os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK, dir_fd=folder)
        status = os.fstat(descriptor)
        if not stat.S_ISREG(status.st_mode):
            os.close(descriptor)
            raise Refused(f"{name}: not a regular file")
    return Source(descriptor), -(-status.st_size // CHUNK)


class Draft:
    """Where the system allows, the file has no name until the end, so a kill leaves nothing."""

    def __init__(self, root: str, name: str) -> None:
        self._temporary = _DRAFT + secrets.token_hex(8)
        with _refusing(name), ExitStack() as cleanup:
            self._folder, self._name = _open_folder(root, name)
            cleanup.callback(os.close, self._folder)
            with suppress(FileNotFoundError):
                _regular(self._folder, self._name, name)
            cleanup.callback(self._unlink)
            self._nameless = self._open_nameless()
            flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL
            descriptor = self._nameless or os.open(
                self._temporary, flags, 0o666, dir_fd=self._folder
            )
            self._file = cleanup.enter_context(os.fdopen(descriptor, "wb"))
            self._cleanup = cleanup.pop_all()

    def _open_nameless(self) -> int | None:
        if hasattr(os, "O_TMPFILE") and os.path.isdir("/proc/self/fd"):
            with suppress(OSError):  # not on this file system
                return os.open(".", os.O_WRONLY | os.O_TMPFILE, 0o666, dir_fd=self._folder)
        return None

    def _unlink(self) -> None:
        with suppress(FileNotFoundError):
            os.unlink(self._temporary, dir_fd=self._folder)

    async def write(self, data: bytes) -> None:
        await trio.to_thread.run_sync(self._file.write, data)

    async def commit(self) -> int:
        """Puts the whole file in place at once, and gives its size."""
        with self._cleanup:
            return await trio.to_thread.run_sync(self._put_in_place)

    def _put_in_place(self) -> int:
        self._file.flush()
        os.fsync(self._file)
        if self._nameless:
            os.link(f"/proc/self/fd/{self._nameless}", self._temporary, dst_dir_fd=self._folder)
        os.replace(self._temporary, self._name, src_dir_fd=self._folder, dst_dir_fd=self._folder)
        return self._file.tell()

    def close(self) -> None:
        """Drops the draft. The runtime calls this when the draft's owner fails."""
        self._cleanup.close()
