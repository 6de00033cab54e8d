"""The language server, over the real protocol. `‸` marks the cursor."""

from types import SimpleNamespace

import pytest

from support.command import python
from support.editor import Editor

PROTOCOL = """\
// A queue of n items.
datasession ssque(a: vt@ype, int) by chneg =
  | ssque_nil(a, 0) of nil
  | {n: pos} ssque_deq(a, n) of snd(a) :: ssque(a, n - 1)
  | {n: nat} ssque_enq(a, n) of rcv(a) :: ssque(a, n + 1)

// Adds an item.
fun enqueue {n: nat} (q: !chneg(ssque(int, n)) >> chneg(ssque(int, n + 1)), x: int): void =
  (channeg_ssque_enq(q); channel_send(q, x))

"""
CLIENT = PROTOCOL + "fun client {n: nat} (q: chneg(ssque(int, n)), n: int(n)): void = "
SERVER = PROTOCOL + "fun server {n: nat} (ch: chpos(ssque(int, n))): void = "
LATER = "\n\nfun later (x: int): int = x + 1\n"
METHOD = 2  # the kind of a completion that is a step of a channel


@pytest.fixture(scope="module")
def running():
    editor = Editor()
    yield editor
    assert editor.quit() == 0


@pytest.fixture
def editor(running):
    yield running
    for uri in list(running.versions):
        running.close(uri)


@pytest.fixture
def main(tmp_path):
    return tmp_path / "mäin file.dats"


@pytest.fixture
def hover(editor, main):
    return lambda text: editor.ask("hover", main, text)["contents"]["value"]


@pytest.fixture
def offered(editor, main):
    return lambda text: {i["label"]: i for i in editor.ask("completion", main, text)["items"]}


def start_of(place):
    return place["range"]["start"]["line"], place["range"]["start"]["character"]


def test_diagnostics_follow_the_unsaved_text(editor, main):
    editor.write(main, CLIENT + "(channeg_ssque_deq(q); client(q, channel_recv(q)))")
    unproved = editor.diagnostics(main)[0]
    assert (unproved["code"], unproved["range"]["start"]["line"]) == ("index-unproved", 10)
    assert "n > 0" in unproved["message"]
    editor.write(main, CLIENT + "(")
    assert [found["code"][:6] for found in editor.diagnostics(main)] == ["syntax"]
    editor.write(main, CLIENT + "(enqueue(q, 1); client(q, n + 1))")
    assert editor.diagnostics(main) == []
    assert not main.exists()


def test_a_check_in_full_follows_the_answer_from_a_part(editor, main):
    """Only the linked program shows that this server is no top-level function."""
    text = (
        "fun serve (ch: chpos(nil)): void = channel_close(ch)\n"
        "fun pool (): service(nil) = service_pool{nil}(1, serve)"
    )
    editor.write(main, text)
    assert editor.diagnostics(main) == []
    editor.write(main, text.replace("1, serve", "1, lam ch => serve(ch)"))
    assert [each["code"] for each in editor.diagnostics(main, bool)] == ["protocol-pool-server"]


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_places_count_utf16_units_and_only_real_lines(editor, main, line_end):
    lines = ["// \f \u2028", "fun f (c: chneg(nil)): void =", "(*😀é*) (channel_close(c);"]
    text = line_end.join([*lines, '  print("😀😀"); channel_close(‸c))'])
    assert start_of(editor.ask("hover", main, text)) == (3, 31)
    (twice,) = editor.diagnostics(main)
    assert (twice["code"], start_of(twice)) == ("linear-consumed", (3, 31))
    (first,) = twice["relatedInformation"]
    assert (first["location"]["uri"], start_of(first["location"])) == (main.as_uri(), (2, 23))


def test_an_editor_may_choose_utf8_and_options_apply(tmp_path, main):
    (tmp_path / "far").mkdir()
    (tmp_path / "far" / "one.hats").write_text("val one = 1")
    (tmp_path / "pickle.py").write_text("raise SystemExit('a built module was imported')")
    options = ["-I", "far", "--stdio", "--clientProcessId=1"]
    utf8 = {"general": {"positionEncodings": ["utf-8"]}}
    editor = Editor(*options, capabilities=utf8, cwd=tmp_path)
    editor.write(main, '#include "one.hats"\nval x = ("😀é", one, two)')
    assert [start_of(found) for found in editor.diagnostics(main)] == [(1, 24)]
    assert editor.hang_up() == 1


def test_hover_shows_the_state_at_that_point(hover):
    body = "(enqueue({}q, 1); enqueue({}q, 2); client({}q, n + 2))"
    first, second, last = (
        hover(CLIENT + body.format(*("‸" * (at == place) for at in range(3)))) for place in range(3)
    )
    assert "q: chneg(ssque(int, n))\n" in first
    assert "q: chneg(ssque(int, n + 1))\n" in second
    assert "`n >= 0`" in second
    assert "After this use: `chneg(ssque(int, n + 2))`" in second
    assert "consumes it" in last


def test_hover_knows_what_the_branch_has_shown(hover):
    assert "`n > 3`" in hover(CLIENT + "if n > 3 then client(‸q, n) else client(q, n)")
    assert "`n <= 3`" in hover(CLIENT + "if n > 3 then client(q, n) else client(q‸, n)")
    shown = hover(SERVER + "case- chanpos_ssque(ch) of chanpos_ssque_deq() => chanpos_send(‸ch, 1)")
    assert "ch: chpos(snd(int) :: ssque(int, n - 1))" in shown
    assert "`n > 0`" in shown


@pytest.mark.parametrize(
    "text",
    [
        "(enqueue(q, 1); misspelt(‸q))",
        "(enqueue(q, 1); enqueue(‸q, true))",
        "(enqueue(q, 1); enqueue(‸q, ",
        "let val () = enqueue(q, 1) val x = \n val () = enqueue(‸q, 1)",
        '(enqueue(q, 1); print("oops);\n client(‸q, 1))',
        "(enqueue(q, 1); thread_create(llam () => client(‸q, n + 1)))",
        "client(‸q, n + 1) where { val () = enqueue(q, 1) }",
    ],
)
def test_hover_in_faulty_and_unusual_code(hover, text):
    assert "q: chneg(ssque(int, n + 1))\n" in hover(CLIENT + text + LATER)


@pytest.mark.parametrize("fault", ["fun f (x: int = )", "val = = then", "fun g () = let", "(* oh"])
def test_a_syntax_error_above_spoils_nothing(hover, fault):
    assert "q: chneg(ssque(int, n))" in hover(f"{fault}\n{CLIENT}client(‸q, n)")


def test_hover_after_a_faulty_call_gives_the_last_known_state(hover):
    shown = hover(CLIENT + "(enqueue(q, 1); misspelt(q); client(‸q, n))")
    assert "unknown here" in shown
    assert "q: chneg(ssque(int, n + 1))" in shown


def test_hover_on_other_names(editor, main, hover):
    shown = hover(CLIENT + "enq‸ueue(q, 1)")
    assert "!chneg(ssque(int, n)) >> chneg(ssque(int, n + 1))" in shown
    assert "Adds an item." in shown
    assert "channeg_recv:" in hover(PROTOCOL.replace("channel_send", "channel_‸send"))
    assert "A queue of n items." in hover(PROTOCOL + "typedef t = ss‸que(int, 0)")
    assert "consumed on line 11" in hover(CLIENT + "(client(q, n); client(‸q, n))")
    assert editor.ask("hover", main, "val x = 1 // a com‸ment") is None


@pytest.mark.parametrize(
    ("text", "steps"),
    [
        (CLIENT + "‸", "channeg_ssque_nil channeg_ssque_deq channeg_ssque_enq enqueue"),
        (CLIENT + "(enqueue(q, 1); ‸)", "channeg_ssque_deq channeg_ssque_enq enqueue"),
        (CLIENT + "if n = 0 then ‸", "channeg_ssque_nil channeg_ssque_enq enqueue"),
        (CLIENT + "let\n val () = channeg_ssque_enq(q)\n val () = ‸", "channeg_recv channel_send"),
        (
            CLIENT + "(enqueue(q, 1); channeg_ssque_deq(q);\n ‸\n)",
            "channeg_send channeg_send_val channel_recv channel_recv_val",
        ),
        (
            CLIENT + "(channeg_ssque_nil(q); chan‸(q))",
            "channeg_close channeg_nil_close channel_close"
            " channeg_cancel channel_cancel channeg_ready_before channel_ready_before",
        ),
        (SERVER + "case+ ‸", "chanpos_ssque"),
        (
            SERVER + "case+ chanpos_ssque(ch) of chanpos_ssque_enq() => ‸ | _ => ()",
            "chanpos_recv chanpos_recv_val channel_recv channel_recv_val",
        ),
    ],
    ids=lambda value: value.removeprefix(CLIENT).removeprefix(SERVER),
)
def test_completion_offers_the_legal_steps_and_no_others(offered, text, steps):
    items = offered(text + LATER)
    whole_sessions = {"client", "server", "chanposneg_link"}
    found = {name for name, item in items.items() if item["kind"] == METHOD}
    assert found - whole_sessions == set(steps.split())
    assert not {"chanpos_send", "chanpos_close", "later"} & set(items)


def test_completion_puts_first_what_is_sure_to_hold(offered):
    items = offered(CLIENT + "channeg_ssque_‸")
    assert min(items, key=lambda name: items[name]["sortText"]) == "channeg_ssque_enq"
    assert items["channeg_ssque_deq"]["detail"].endswith("if n > 0")


def test_completion_offers_the_names_in_scope(offered):
    text = "fun f (list_a: int): int = let val list_b = (let val list_c = 1 in 2 end) in list_‸ end"
    items = offered(text + "\nval list_d = 0")
    assert {"list_a", "list_b"} <= set(items)
    assert not {"list_c", "list_d"} & set(items)
    assert "list_length" in offered("val n = list_len‸")


def test_definitions_in_this_file_and_in_the_library(editor, main):
    (label,) = editor.ask("definition", main, CLIENT + "channeg_ssque_‸deq(q)")
    assert (label["uri"], start_of(label)) == (main.as_uri(), (3, 13))
    (variable,) = editor.ask("definition", main, CLIENT + "client(q‸, n)")
    assert start_of(variable) == (10, 21)
    (send,) = editor.ask("definition", main, PROTOCOL.replace("channel_send", "channel_‸send"))
    assert send["uri"].endswith("/channels.dats")


def test_an_open_file_wins_over_the_disk(editor, main, tmp_path):
    interface = tmp_path / "sizes.sats"
    interface.write_text("typedef old = int")
    text = 'staload "sizes.sats"\nval x: si‸ze = 1'
    editor.write(main, text)
    assert [found["code"] for found in editor.diagnostics(main)] == ["name-unknown"]
    editor.write(interface, "\n\ntypedef size = int")
    editor.diagnostics(main, until=lambda found: not found)
    (size,) = editor.ask("definition", main, text)
    assert (size["uri"], start_of(size)) == (interface.as_uri(), (2, 8))
    editor.close(interface.as_uri())
    editor.diagnostics(main, until=bool)


def test_a_fault_in_a_file_that_is_not_open_is_shown_and_cleared(editor, main, tmp_path):
    part = tmp_path / "part.hats"
    part.write_text("val y: string = 1")
    editor.write(main, '#include "part.hats"')
    assert [found["code"] for found in editor.diagnostics(part)] == ["type-mismatch"]
    editor.write(main, "")
    assert editor.diagnostics(part) == []


def test_an_included_file_sees_the_names_of_its_includer(editor, main, tmp_path):
    part = tmp_path / "part.hats"
    editor.write(part, "")
    editor.write(main, 'val outer = "text"\n#include "part.hats"')
    assert "outer: string" in editor.ask("hover", part, "val y = ou‸ter")["contents"]["value"]
    assert editor.diagnostics(part) == []


def test_symbols_are_those_written_even_after_a_syntax_error(editor, main):
    text = PROTOCOL + "val (a, b) = (1, \nimplement main0 () = let fun go () = () in go() end\nfun"
    symbols = editor.ask("documentSymbol", main, text)
    assert {each["name"]: [c["name"] for c in each["children"]] for each in symbols} == {
        "ssque": ["ssque_nil", "ssque_deq", "ssque_enq"],
        "enqueue": [],
        "a": [],
        "b": [],
        "main0": ["go"],
    }


def test_every_request_is_answered_while_a_program_is_typed(editor, main):
    """`Editor` refuses the message in which the server would report a fault of its own."""
    text = CLIENT + 'let val x = @{a= "s"} in if n > 0 then case x.a of _ => client(q, n) end'
    for length in range(0, len(text), 7):
        typed = text[:length] + "‸"
        assert "items" in editor.ask("completion", main, typed)
        for feature in ("hover", "documentSymbol"):
            editor.ask(feature, main, typed)


def test_symbols_of_any_depth_are_all_listed(editor, main):
    text = "".join(f"fun f{n} (): int = let " for n in range(300)) + "in 1 end " * 300
    level, names = editor.ask("documentSymbol", main, text), []
    while level:
        names += [each["name"] for each in level]
        level = level[0]["children"]
    assert names == [f"f{n}" for n in range(300)]


def test_a_lone_surrogate_is_one_column(editor, main):
    text = 'val x = ("\ud83d", "\udc00", unkno‸wn) // \ud800'
    assert "items" in editor.ask("completion", main, text)
    (fault,) = editor.diagnostics(main)
    assert (fault["code"], start_of(fault)) == ("name-unknown", (0, 19))


def document(uri):
    return SimpleNamespace(as_uri=lambda: uri)


def test_documents_that_are_no_files_keep_their_kinds_and_neighbours(editor, main, tmp_path):
    folder = f"vfs://host{tmp_path}"
    interface, user = (document(f"{folder}/{name}?ref=1") for name in ("a.sats", "b.dats"))
    (tmp_path / "a.sats").write_text("fun on_disk (): int")
    editor.write(interface, "fun size (): int")
    text = 'staload "a.sats"\nimplement size () = 1 val n = si‸ze()'
    assert editor.ask("definition", user, text)[0]["uri"] == interface.as_uri()
    assert editor.diagnostics(user) == editor.diagnostics(interface) == []
    editor.write(main, 'staload "a.sats"\nimplement on_disk () = 1')
    assert editor.diagnostics(main) == []


def test_similar_uris_are_different_documents(editor):
    uris = ["untitled:a/b", "untitled:a_b", "cell:/n.dats#1", "cell:/n.dats#2", "odd://\ud800"]
    for number, uri in enumerate(uris):
        editor.write(document(uri), f"val x = name{number}")
    for number, uri in enumerate(uris):
        assert f"name{number}" in editor.diagnostics(document(uri))[0]["message"]


def test_a_file_uri_may_name_this_host(editor, tmp_path):
    (tmp_path / "one.hats").write_text("val one = 1")
    local = document(f"file://localhost{tmp_path}/a.dats")
    editor.write(local, '#include "one.hats"\nval x = one')
    assert editor.diagnostics(local) == []


def test_an_editor_gets_only_what_it_can_show(main):
    editor = Editor(capabilities={})
    text = CLIENT + "(client(q, n); client(‸q, n))"
    shown = editor.ask("hover", main, text)["contents"]
    assert shown["kind"] == "plaintext"
    assert shown["value"].startswith("q: chneg(ssque(int, n))\n")
    label = editor.ask("documentSymbol", main, text)[1]
    assert (label["name"], label["containerName"], label["kind"]) == ("ssque_nil", "ssque", 9)
    assert label["location"]["uri"] == main.as_uri()
    (twice,) = editor.diagnostics(main)
    assert "relatedInformation" not in twice
    assert f"\n{main.name}:11: " in twice["message"]
    assert (editor.registrations, editor.quit()) == ([], 0)


def test_changes_on_disk_count_where_the_editor_watches(main, tmp_path):
    watches = {"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": True}}}
    editor = Editor(capabilities=watches)
    editor.write(main, '#include "one.hats"')
    assert editor.diagnostics(main)
    (registration,) = editor.registrations
    assert registration["registerOptions"] == {
        "watchers": [{"globPattern": "**/*.{dats,sats,hats}"}]
    }
    (tmp_path / "one.hats").write_text("val one = 1")
    created = {"uri": (tmp_path / "one.hats").as_uri(), "type": 1}
    editor.notify(registration["method"], {"changes": [created]})
    assert editor.diagnostics(main) == []
    assert editor.quit() == 0


def test_a_slow_text_holds_up_no_other(main, tmp_path):
    """Each of these proofs runs to the solver's limit, which would take many minutes in all."""
    pigeons = "".join(f"{{x{m}: nat | x{m} < 12}}" for m in range(13))
    apart = "; ".join(f"x{m} != x{n}" for m in range(13) for n in range(m))
    slow = f"prfn f {pigeons} {{{apart}}} (): [false] void = ()\n" * 300
    editor, other = Editor(), tmp_path / "other.dats"
    editor.write(main, slow)
    editor.write(other, "val x = unknown")
    assert editor.diagnostics(other)[0]["code"] == "name-unknown"  # the slow check now begins
    editor.write(main, "val x: string = 1")
    assert editor.diagnostics(main)[0]["code"] == "type-mismatch"
    editor.write(main, slow)
    editor.write(other, "")
    assert editor.diagnostics(other) == []
    assert editor.hang_up() == 1


def test_without_pygls_the_command_says_what_to_install():
    hide = "import sys; sys.modules['pygls'] = None; from datsc.cli import main; sys.exit(main())"
    status, _, stderr = python("-c", hide, "lsp")
    assert (status, "'.[lsp]'" in stderr, "Traceback" in stderr) == (1, True, False)


ROLES = """datasession sale among buyer, seller, bank =
  {p: pos} seller -> buyer: quote(int(p)) ::
  ( buyer -> bank: pay(int(p)) :: bank -> seller: paid(int(p)) :: nil
  | {p < 0} buyer -> bank: refund() :: bank -> seller: unsold() :: nil
  | buyer -> bank: decline() :: bank -> seller: unsold() :: nil )
"""
BUYER = ROLES + "fun buyer (ch: chrole(sale_buyer)): void = "
BANK = ROLES + "fun bank (ch: chrole(sale_bank)): void = "


@pytest.mark.parametrize(
    ("text", "steps"),
    [
        (BUYER + "ch.‸", "recv_quote"),
        (BUYER + "‸", "ch.recv_quote buyer"),
        (BUYER + "let val p = ch.recv_quote() in ch.‸ end", "send_pay send_decline"),
        (BUYER + "let val p = ch.recv_quote() in ch.send_d‸() end", "send_decline"),
        (
            BUYER + "let val p = ch.recv_quote() in ch.send_pay(p); channel_c‸ end",
            "channel_close channel_cancel",
        ),
        (BUYER + "channel_c‸", "channel_cancel"),
        (BANK + "case+ ch.‸", "offer"),
        (BANK + "case+ ch.offer() of | .d‸", "decline"),
        (BANK + "case+ ch.offer() of | .pay(n) => ch.‸", "send_paid"),
    ],
    ids=lambda value: value.removeprefix(BUYER).removeprefix(BANK),
)
def test_completion_offers_the_steps_of_a_role(offered, text, steps):
    items = offered(text + LATER)
    assert {name for name, item in items.items() if item["kind"] == METHOD} == set(steps.split())


def test_hover_on_a_role_says_what_comes_next_and_with_whom(hover):
    shown = hover(BUYER + "let val p = c‸h.recv_quote() in ch.send_pay(p); channel_close(ch) end")
    assert "ch: chrole(sale_buyer)" in shown
    assert "Next, buyer must receive quote(int(p)) from seller" in shown
    assert "After this use: `chrole(sale_buyer_" in shown
