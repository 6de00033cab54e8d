import os
import signal

import pytest

pytest.register_assert_rewrite("support")
# Never the developer's own. The tests of the cache name a folder.
os.environ["DATSC_CACHE"] = "off"
os.environ["DATSC_VERIFY_PASSES"] = "1"
# A shell's background job ignores this signal, and so would the programs that the tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_addoption(parser):
    parser.addoption(
        "--update-golden",
        action="store_true",
        help="rewrite the expected results of the golden tests",
    )


@pytest.fixture
def golden(request):
    """`golden(path, text)` compares text with a file, or rewrites it under --update-golden.

    A missing file stands for empty text.
    """

    def compare(path, text):
        if not request.config.getoption("--update-golden"):
            expected = path.read_bytes() if path.exists() else b""
            assert text == expected.decode(errors="surrogateescape"), f"{path.name} differs"
        elif text:
            path.write_bytes(text.encode(errors="surrogateescape"))
        else:
            path.unlink(missing_ok=True)

    return compare


@pytest.fixture
def second_opinion(monkeypatch):
    """Z3 confirms each proof that the checker finds without it."""
    from support.second_opinion import confirm_proofs

    confirm_proofs(monkeypatch)


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Enters an empty folder. `write(name, text_or_bytes)` makes a file there."""
    monkeypatch.chdir(tmp_path)

    def make(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return make
