"""What a wire can carry and check is decided when the program compiles."""

import re

import pytest

from support import ROOT
from support.command import datsc

IN, OUT = "client -> server:", "server -> client:"
PAYLOAD, WORD, HIDDEN = "unsupported-wire-payload", "protocol-wire-word", "index-unevaluable"
CASES = [
    ("lines", f"{IN} a(int, uint, double, bool, string, Nat, String) :: nil", ""),
    ("lines", f"{IN} a(char) :: nil", PAYLOAD),
    ("lines", f"{IN} a() :: {OUT} b(List0(int)) :: nil", PAYLOAD),
    ("json", f"{IN} a() :: {OUT} b(List0(int)) :: nil", ""),
    ("json", f"{OUT} a(chneg(nil)) :: nil", PAYLOAD),
    ("json", f"{IN} a(tcp_stream) :: nil", PAYLOAD),
    ("lines", f'( {OUT} a() as "X" :: nil | {OUT} b() as "x" :: nil )', ""),
    ("lines", f'( {IN} a() as "B" :: nil | {IN} b(int) :: nil )', WORD),
    ("json", f'( {IN} a() as "B" :: nil | {IN} b(int) :: nil )', WORD),
    ("lines", f'{OUT} a() as "x\\ny" :: nil', WORD),
    ("lines", f"{{n: int}} {OUT} a(int(n)) :: {{k: int | k < n}} {IN} b(int(k)) :: nil", ""),
    ("lines", f"{{n: int}} {OUT} a() :: {{k: int | k < n}} {IN} b(int(k)) :: nil", HIDDEN),
    ("lines", f"{{n: int}} {IN} a() :: {IN} b(int(n)) :: nil", HIDDEN),
    ("lines", f"{{n: pos}} {OUT} a() :: nil", ""),
    ("lines", f"{{n: pos}} {IN} a() :: nil", HIDDEN),
    ("lines", f"{{n: int}} {IN} a(int(n * n)) :: nil", HIDDEN),
]


def codes(write, source):
    return re.findall(r"error\[(.*?)\]", datsc("check", write("wire.dats", source)).stderr)


@pytest.mark.parametrize(("codec", "body", "code"), CASES)
def test_a_protocol(write, codec, body, code):
    source = f"""datasession s among server, client = {body}
        fn open (s: tcp_stream): chrole(s_server) = wire_{codec}(s, "no")"""
    assert codes(write, source) == [code] * bool(code)


@pytest.mark.parametrize(
    ("binder", "role", "code"),
    [
        ("", "s_server(string, 3)", ""),
        ("", "s_server(List0(int), 3)", PAYLOAD),
        ("{a: t@ype}", "s_server(a, 3)", PAYLOAD),
        ("{n: int}", "s_server(int, n)", HIDDEN),
        ("", "three_a", "protocol-wire-role"),
        ("", "snd(int) :: nil", "protocol-wire-role"),
    ],
)
def test_a_role(write, binder, role, code):
    source = f"""datasession three among a, b, c = a -> b: x() :: b -> c: y() :: nil
        datasession s(a: t@ype, n: int) among server, client =
          {OUT} hello() :: {{n > 0}} {IN} item(a) :: s(a, n - 1)
        fn open {binder} (s: tcp_stream): chrole({role}) = wire_lines{{{role}}}(s, "no")"""
    assert codes(write, source) == [code] * bool(code)


def test_the_samples_of_the_manual_are_accepted(write):
    page = (ROOT / "docs/wire.md").read_text(encoding="utf-8")
    samples = re.findall(r"(?s)```ats\n(.*?)```", page)
    assert len(samples) > 1
    assert datsc("check", write("page.dats", "\n".join(samples))) == (0, "", "")
