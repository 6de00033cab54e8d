"""What is refused in a `datasession`, its use across files, and `datsc expand`."""

import re
from pathlib import Path

import pytest

from datsc.files import library_sources
from support import EXAMPLES, ROOT
from support.cases import assert_marked_diagnostics
from support.command import datsc

CASES = sorted((Path(__file__).parent / "datasession_cases").glob("*.dats"))
PROTOCOLS = ROOT / "tests" / "golden" / "cases" / "protocols"
DECLARES = re.compile(r"^ *datasession (?!.* among )", re.MULTILINE)

INTERFACE = """\
datasession count(int) by chneg =
  | {n: pos} count_down(n) of snd(int(n)) :: count(n - 1)
  | count_stop(0) of nil
fun counter {n: nat} (n: int(n)): chneg(count(n))
"""
SERVER = """\
staload "count.sats"
fun serve {n: nat} (ch: chpos(count(n)), n: int(n)): void =
  case+ chanpos_count(ch) of
  | chanpos_count_down() => (channel_send(ch, n); serve(ch, n - 1))
  | chanpos_count_stop() => channel_close(ch)
implement counter (n) = channeg_create(llam (ch) => serve(ch, n))
"""
CLIENT = """\
staload C = "count.sats"
implement main0 () = let
  val ch = $C.counter(1)
in
  $C.channeg_count_down(ch); println!(channel_recv(ch));
  $C.channeg_count_stop(ch); channel_close(ch)
end
"""


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_diagnostics(path):
    assert_marked_diagnostics(path)


def test_each_fault_is_reported_once_and_names_nothing_generated():
    path = CASES[0].with_name("faulty_forms.dats")
    messages = re.findall(r"^\S+: error\[.*", datsc("check", path).stderr, re.MULTILINE)
    assert len(messages) == path.read_text().count("// error:")
    assert [each for each in messages if re.search("chan(pos|neg)_", each)] == []


@pytest.mark.parametrize(
    "path",
    [
        path
        for path in sorted([*EXAMPLES.glob("*.dats"), *PROTOCOLS.glob("*.dats")])
        if DECLARES.search(path.read_text()) and not path.with_suffix(".err").exists()
    ],
    ids=lambda path: path.stem,
)
def test_an_expansion_runs_the_same(path, tmp_path):
    expanded = datsc("expand", path)
    assert (expanded.status, expanded.stderr) == (0, "")
    assert not DECLARES.search(expanded.stdout)
    plain = tmp_path / path.name
    plain.write_text(expanded.stdout)
    expected = datsc("run", path)
    assert expected.status == 0
    assert datsc("run", plain) == expected
    assert datsc("expand", plain) == expanded


def test_an_expansion_leaves_all_else_untouched(tmp_path):
    before, after = "(* datasession é *)\tval x = 1\n  ", " // after\nval  y = 2"
    (tmp_path / "p.dats").write_text(
        f"{before}datasession p(a: type) by chpos = p_x of snd( a )::nil{after}"
    )
    assert datsc("expand", "p.dats", cwd=tmp_path).stdout == (
        f"{before}abstype p(type)\n"
        "  datatype channeg_p(a: type, type) =\n"
        "    | channeg_p_x(a, snd( a )::nil) of ()\n"
        "  extern fun channeg_p {a: type}\n"
        "    (!chneg(p(a)) >> chneg(ss)): #[ss: type] channeg_p(a, ss)\n"
        "  extern fun chanpos_p_x {a: type}\n"
        f"    (!chpos(p(a)) >> chpos(snd( a )::nil)): void{after}"
    )


def test_a_faulty_program_is_not_expanded():
    path = PROTOCOLS / "faulty_declarations.dats"
    assert datsc("expand", path) == (1, "", datsc("check", path).stderr)


def test_an_interface_declares_a_protocol_and_expands(tmp_path):
    for name, text in {"count.sats": INTERFACE, "count.dats": SERVER, "main.dats": CLIENT}.items():
        (tmp_path / name).write_text(text)
    command = "run", "--with", "count.dats", "main.dats"
    assert datsc(*command, cwd=tmp_path) == (0, "1\n", "")
    assert datsc("expand", "--with", "count.dats", "main.dats", cwd=tmp_path).stdout == CLIENT
    expanded = datsc("expand", "count.sats", cwd=tmp_path).stdout
    assert "abstype count" in expanded
    assert "extern" not in expanded
    (tmp_path / "count.sats").write_text(expanded)
    assert datsc(*command, cwd=tmp_path) == (0, "1\n", "")


def test_the_session_library_trusts_nothing_of_its_own():
    sources = [each for each in library_sources() if "/session_" in each.path]
    assert sources
    for source in sources:
        assert not re.search(r"\b(extern|castfn|praxi|assume)\b|\$UN|cast|case-|val-", source.text)
