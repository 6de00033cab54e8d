"""Cleanup is ordinary Python: it needs no table, and works for whatever is raised."""

import ast
import re

import pytest

from support.command import datsc, python

PROGRAM = """typedef answer = snd(int) :: nil
fun serve (ch: chpos(answer), n: int): void =
  (channel_send(ch, 60 / n); channel_close(ch))
implement main0 () = let val ch = channeg_create{answer}(llam (ch) => serve(ch, 0)) in
  try (println!(channel_recv(ch)); channel_close(ch)) with ~SessionFailed(why) => println!(why)
end
"""
LOCATED = "a.dats:3: division by zero\n"
UNLOCATED = "a.dats (cannot tell the line: the module has been changed): division by zero\n"


@pytest.mark.parametrize(
    ("change", "printed"),
    [
        (lambda text: "# A licence.\n" * 7 + text, LOCATED),
        (lambda text: text.replace("\n", "\r\n"), LOCATED),
        (lambda text: ast.unparse(ast.parse(text)), UNLOCATED),
        (lambda text: text.replace("    try:\n", "    # careful\n    try:\n", 1), UNLOCATED),
        (lambda text: re.sub(r"\bch\b", "end", text), UNLOCATED),
    ],
    ids=["header", "line ends", "reformatted", "comment", "renamed"],
)
def test_changing_a_module_loses_at_most_the_line(write, change, printed):
    module = write("a.py", "")
    write("a.dats", PROGRAM)
    assert datsc("build", "a.dats", "-o", "a.py").status == 0
    module.write_bytes(change(module.read_text()).encode())
    assert python("a.py") == (0, printed, "")


TOO_DEEP = """typedef answer = snd(int) :: nil
fun down (ch: chpos(answer), n: int): @(int, chpos(answer)) =
  if n < 0 then @(0, ch) else let val () = %s val @(m, ch) = down(ch, n + 1) in @(m + 1, ch) end
implement main0 () = let
  val ch = channeg_create{answer}(llam (ch) =>
    let val @(n, ch) = down(ch, 0) in channel_send(ch, n); channel_close(ch) end)
in
  try (println!(channel_recv(ch)); channel_close(ch)) with ~SessionFailed(_) => println!("failed")
end
"""


@pytest.mark.parametrize("step", ["()", "if n = 0 then thread_sleep(0.0)"], ids=["plain", "waits"])
def test_the_call_that_is_one_too_deep_gives_up_its_end(write, step):
    write("a.dats", TOO_DEEP % step)
    assert datsc("build", "a.dats", "-o", "a.py").status == 0
    lowered = "from datsrt import limits, stack; limits.RECURSION_LIMIT = stack.DEPTH_LIMIT = 5000"
    result = python("-c", f"{lowered}; import runpy; runpy.run_path('a.py', None, '__main__')")
    assert result == (0, "failed\n", "")
