"""When a thread's failure is reported, what is kept of it, and what it tells of Python."""

import gc
import importlib.util

import pytest
import trio

import datsrt
from datsrt.errors import Cause
from support.command import datsc

SERVICE = """typedef div = rcv(int) :: snd(int) :: nil
fn serve (): chneg(div) = channeg_create{div}(llam (ch) => (channel_send(ch, 60 / channel_recv(ch)); channel_close(ch)))
fn finish (ch: chneg(snd(int) :: nil)): void = (ignoret(channel_recv(ch)); channel_close(ch))
fn ask (): void = let val ch = serve() in channel_send(ch, 0); finish(ch) end
fn pause (): void = thread_sleep(0.001)
"""  # noqa: E501 (one line, to report)
ERROR = "a.dats:2: error: division by zero\n"
HELPER = "def inner():\n    return {}['x']\ndef outer():\n    return inner()\n"
OUTER = 'extern fun outer (): int = "py#helper.outer"\n'


@pytest.mark.parametrize(
    ("thread", "errors"),
    [
        ("ask()", ERROR),
        ("try ask() with ~SessionFailed(_) => ()", ""),
        ("try ask() with failure => (pause(); $raise failure)", ERROR),
        (
            "let val ch = serve() in channel_send(ch, 0); pause(); prerrln!(1); finish(ch) end",
            "1\n" + ERROR,
        ),
        (
            "let val ch = serve() in channel_send(ch, 0); pause(); "
            "try finish(ch) with ~SessionFailed(_) => () end",
            "",
        ),
        (
            "let val ch = serve() in channel_send(ch, 0); pause(); "
            "try (if true then $raise NotFoundExn(); finish(ch)) with ~NotFoundExn() => () end",
            ERROR,
        ),
    ],
    ids=["unseen", "handled", "raised again", "seen late", "handled late", "never looked at"],
)
def test_a_failure_is_printed_once_no_handler_can_see_it(write, thread, errors):
    main = """fun idle (n: int): void = if n > 0 then (pause(); idle(n - 1))
    implement main0 () = (thread_create(llam () => %s); idle(20); prerrln!("later"))"""
    write("a.dats", SERVICE + main % thread)
    assert datsc("run", "a.dats") == (int(ERROR in errors), "", errors + "later\n")


def imported(write, text):
    assert datsc("build", "--library", write("a.dats", text).name).status == 0
    spec = importlib.util.spec_from_file_location("a", "a.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def test_a_runtime_logs_failures_and_keeps_none(write, caplog, capsys):
    module = imported(
        write,
        SERVICE + "fn caught (): void = try ask() with ~SessionFailed(_) => ()\n"
        "fn unseen (): void = thread_create(llam () => ask())",
    )

    def causes():
        gc.collect()
        return sum(type(each) is Cause for each in gc.get_objects())

    async def main():
        async with datsrt.open_runtime(cluster=""):
            before = causes()
            for _ in range(30):
                await module.unseen()
                await module.caught()
            await module.pause()
            assert caplog.messages == ["a.dats:2: division by zero"] * 30
            assert capsys.readouterr().err == ERROR * 30
            assert causes() <= before + 2

    with pytest.raises(datsrt.Failure, match="division by zero") as raised:
        trio.run(main)
    assert raised.value.__notes__[-1] == "and 10 more"


@pytest.mark.parametrize(
    "thread",
    [
        "ask()",
        "try ask() with ~SessionFailed(_) => ()",
        "try let val ch = serve() in (if true then $raise NotFoundExn()); channel_send(ch, 1); "
        "finish(ch) end with ~NotFoundExn() => ()",
        "finish(channeg_create{snd(int) :: nil}(llam (ch) => channel_send_close(ch, parse(NAN))))",
    ],
    ids=["unseen", "handled", "dropped", "from Python"],
)
def test_a_failed_session_is_freed_without_the_collector(write, thread):
    program = f"""extern fun parse (text: string): int = "py#int"
    val NAN = "x"
    extern fun sessions (): int = "py#counting.sessions"
    fun repeat (n: int): void = if n > 0 then (thread_create(llam () => {thread}); repeat(n - 1))
    implement main0 () = let val before = sessions() in
      repeat(50); pause(); pause(); print(sessions() - before < 10) end"""
    counting = """import gc
def sessions():
    return sum(type(each).__name__ in ("End", "Cause") for each in gc.get_objects())"""
    write("counting.py", counting)
    assert datsc("run", write("a.dats", SERVICE + program)).stdout == "true"


@pytest.mark.parametrize("target", ["pyasync#leaving.leave", "py#leaving.plain"])
def test_an_exit_leaves_an_export_without_its_group(write, target):
    helper = """import trio
async def leave():
    async with trio.open_nursery(), trio.open_nursery():
        raise SystemExit(3)
def plain():
    raise BaseExceptionGroup("", [KeyError(), SystemExit(3)])
"""
    write("leaving.py", helper)
    module = imported(
        write, f'extern fun leave (): void = "{target}"\n{SERVICE}fn f () = (pause(); leave())'
    )

    async def main():
        async with datsrt.open_runtime(cluster=""):
            with pytest.raises(SystemExit, match="3"):
                await module.f()

    trio.run(main)


@pytest.mark.parametrize(
    "body",
    [
        "println!(outer())",
        "thread_create(llam () => println!(outer()))",
        "channel_close(channeg_create{nil}(llam (ch) => (println!(outer()); channel_close(ch))))",
    ],
    ids=["main", "thread", "peer"],
)
def test_an_uncaught_exception_of_python_shows_its_traceback(write, body):
    write("helper.py", HELPER)
    write("a.dats", f"{OUTER}implement main0 () = {body}")
    status, _, errors = datsc("run", "--channels", "sync", "a.dats")
    assert status == 1
    assert errors.startswith("a.dats:2: error: uncaught exception PythonError('KeyError'")
    assert errors.count('helper.py", line 2, in inner') == 1
    assert "datsrt" not in errors


def test_the_exception_of_python_crosses_a_channel(write):
    module = imported(
        write,
        'extern fun parse (text: string): int = "py#int"\n'
        "fn start (): chneg(snd(int) :: nil) = channeg_create{snd(int) :: nil}(llam (ch) =>\n"
        '  (channel_send(ch, parse("x")); channel_close(ch)))',
    )

    async def main():
        async with datsrt.open_runtime(cluster=""):
            end = await module.start()
            for _ in range(2):
                with pytest.raises(datsrt.SessionFailed) as raised:
                    await end.recv()
                assert isinstance(raised.value.__cause__, ValueError)
                assert raised.value.__cause__.__traceback__

    trio.run(main)
