"""atssrc/examples/file_transfer, on real files."""

import filecmp
import os
import random
import shutil
import sys
from functools import partial, wraps

import pytest
import trio

import datsrt
from support import EXAMPLES
from support.command import datsc, python

MEGABYTE = 10**6
# A small process in between, or the command would inherit pytest's peak.
PEAK = """
import resource, subprocess, sys
subprocess.run([sys.executable, *sys.argv[1:]], check=True)
unit = 1 if sys.platform == "darwin" else 1024
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * unit)
"""


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    folder = tmp_path_factory.mktemp("example") / "file_transfer"
    shutil.copytree(EXAMPLES / "file_transfer", folder)
    assert datsc("build", "main.dats", cwd=folder) == (0, "", "")
    assert datsc("build", "--library", "service.dats", "-o", "service.py", cwd=folder) == (
        0,
        "",
        "",
    )
    return folder


@pytest.fixture
def root(tmp_path):
    (tmp_path / "root" / "sub").mkdir(parents=True)
    (tmp_path / "root" / "sub" / "old").write_text("old")
    return tmp_path / "root"


@pytest.fixture
def service(example, root, monkeypatch):
    monkeypatch.setattr(sys, "path", [*sys.path])
    module = {"__name__": "service", "__file__": str(example / "service.py")}
    exec(compile((example / "service.py").read_text(), "service.py", "exec"), module)
    return module["file_service"](str(root), "demo", "secret")


async def log_in(service, password="secret"):
    ch = await service.request()
    await ch.send("demo")
    await ch.send(password)
    return ch, await ch.offer()


async def start_put(ch, name, chunks):
    await ch.choose("put", n=chunks)
    await ch.send(name)
    await ch.send(chunks)
    return await ch.offer()


def names(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*"))


@pytest.mark.parametrize("client", ["main.py", "client.py"])
def test_a_large_file_moves_intact_in_little_memory(example, root, tmp_path, client):
    source, copy, block = tmp_path / "source", tmp_path / "copy", random.randbytes(MEGABYTE)
    with source.open("wb") as file:
        file.writelines(block[turn:] + block[:turn] for turn in range(100))
    for command, verb in ((["put", source, "big"], "stored"), (["get", "big", copy], "received")):
        status, output, errors = python("-c", PEAK, example / client, root, *command)
        assert (status, errors) == (0, "")
        report, peak = output.splitlines()
        print(f"{client} {command[0]}: {int(peak) / MEGABYTE:.0f} MB at most")
        assert report == f"{verb} {100 * MEGABYTE} bytes"
        assert int(peak) < 100 * MEGABYTE
    assert filecmp.cmp(source, copy, shallow=False)
    assert python(example / client, root, "list") == (0, "100000000\tbig\n3\tsub/old\n", "")
    refusal = "refused: nothing: No such file or directory\n"
    for command in ("get", "put"):
        assert python(example / client, root, command, "nothing", "x", cwd=root) == (1, "", refusal)
    for path in (source, copy, root / "big"):
        path.unlink()


def on_the_real_clock(test):
    """Files are written in worker threads, which a jumping clock would not wait for."""

    @wraps(test)
    def run(**fixtures):
        trio.run(partial(test, **fixtures))

    return run


@on_the_real_clock
async def test_a_wrong_password_ends_the_session(service):
    async with datsrt.open_runtime():
        ch, verdict = await log_in(service, "guess")
        assert verdict == "denied"
        with pytest.raises(datsrt.ProtocolError):
            await ch.choose("list")
        await ch.close()


@on_the_real_clock
async def test_the_service_keeps_to_its_root(service, root, tmp_path):
    (tmp_path / "private").write_text("private")
    (root / "link").symlink_to(tmp_path / "private")
    (root / "up").symlink_to(tmp_path)
    os.mkfifo(root / "pipe")
    outside = ["../private", "sub/../../private", str(tmp_path / "private"), "link", "up/private"]
    async with datsrt.open_runtime(), (await log_in(service))[0] as ch:
        for name in [*outside, "", ".", "sub", "pipe", "a\0b", "x" * 5000]:
            await ch.choose("get")
            await ch.send(name)
            assert await ch.offer() == "refused", name
            assert (await ch.recv()).startswith(f"{name}: ")
            assert await start_put(ch, name, 0) == "refused", name
            await ch.recv()
        await ch.choose("list")
        assert await ch.recv() == [{"name": "sub/old", "size": 3}]
        await ch.choose("quit")
    assert (tmp_path / "private").read_text() == "private"


@pytest.mark.parametrize("nameless", [True, False])
@on_the_real_clock
async def test_a_failed_upload_leaves_no_partial_file(service, root, monkeypatch, nameless):
    if not nameless:
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    async with datsrt.open_runtime(channels="sync"):
        for name in ("new", "sub/old"):
            ch, _ = await log_in(service)
            assert await start_put(ch, name, 3) == "accepted"
            for _ in range(2):
                await ch.choose("chunk")
                await ch.send(b"part")
            with pytest.raises(datsrt.ProtocolError, match=r"it needs upload\(0\)"):
                await ch.choose("done")
            await ch.choose("chunk")
            with pytest.raises(datsrt.ProtocolError, match="needs k <= 65536"):
                await ch.send(bytes(65537))
            ch.cancel()
        async with (await log_in(service))[0] as ch:
            await start_put(ch, "empty", 0)
            await ch.choose("done")
            assert await ch.recv() == 0
            await ch.choose("quit")
    assert names(root) == ["empty", "sub", "sub/old"]
    assert (root / "sub" / "old").read_text() == "old"
