"""`datsc run --trace`"""

import json
import re
from xml.etree import ElementTree

import pytest

from support import ROOT
from support.command import datsc

EXAMPLES = ROOT / "atssrc" / "examples"
SCHEDULES = [(), ("--channels", "sync"), ("--seed", "3")]

EVERYTHING = """\
datasession pick by chneg = | pick_one of snd(int) :: nil
typedef inner = pick
fun answer (ch: chpos(pick)): void = case+ chanpos_pick(ch) of
  | chanpos_pick_one() => (channel_send(ch, 7); channel_close(ch))
fun relay (ch: chpos(rcv(chneg(inner)) :: pick)): void =
  let val other = channel_recv(ch) in chanposneg_link(ch, other) end
implement main0 () = let
  val answers = service_create{pick}(lam (ch) => answer(ch))
  val first = service_request(answers)
  val ch = channeg_create(llam (ch) => relay(ch))
in
  channel_send(ch, first);
  channeg_pick_one(ch);
  thread_create(llam () => (println!(channel_recv(ch)); channel_close(ch)))
end
"""
FAILING = """\
implement main0 () = let
  val ch = channeg_create{rcv(int) :: snd(int) :: nil}(llam (ch) => let
    val n = channel_recv(ch)
    val () = assertloc(n > 0)
  in channel_send(ch, n); channel_close(ch) end)
  fun use (ch: chneg(rcv(int) :: snd(int) :: nil)): void =
    (channel_send(ch, 0); println!(channel_recv(ch)); channel_close(ch))
in
  USE
end
"""
LONG = """\
datasession ticks by chneg = | ticks_more of ticks | ticks_stop of nil
fun serve (ch: chpos(ticks)): void = case+ chanpos_ticks(ch) of
  | chanpos_ticks_more() => serve(ch) | chanpos_ticks_stop() => channel_close(ch)
fun tick (ch: chneg(ticks), n: int): void =
  if n > 0 then (channeg_ticks_more(ch); tick(ch, n - 1))
  else (channeg_ticks_stop(ch); channel_close(ch))
fun again (n: int, each: int): void =
  if n > 0 then (tick(channeg_create(llam (ch) => serve(ch)), each); again(n - 1, each))
implement main0 () = (again(SIZES); assertloc(false))
"""


def sending(type, value):
    return f"""
        datatype shape = Dot | Box of (int, string) | Ring of double
        implement main0 () = let
          val ch = channeg_create{{rcv({type}) :: nil}}(llam (ch) =>
            let val _ = channel_recv(ch) in channel_close(ch) end)
        in channeg_recv(ch, {value}); channel_close(ch) end"""


@pytest.fixture
def trace(tmp_path):
    def run(program, ending="jsonl", *options, status=0):
        (tmp_path / "p.dats").write_text(program, encoding="utf-8")
        result = datsc("run", "--trace", f"out.{ending}", *options, "p.dats", cwd=tmp_path)
        assert result.status == status, result.stderr
        text = (tmp_path / f"out.{ending}").read_text(encoding="utf-8")
        return [json.loads(line) for line in text.splitlines()] if ending == "jsonl" else text

    return run


def summary(event):
    to = event.get("to", {}).get("id")
    return event["event"], event["line"], event["thread"]["id"], to, event.get("text")


def texts_of(svg):
    return [node.text for node in ElementTree.fromstring(svg).iterfind(".//{*}text")]


@pytest.mark.parametrize("options", SCHEDULES)
def test_each_kind_of_event_has_its_line_and_its_real_receiver(trace, options):
    events = trace(EVERYTHING, "jsonl", *options)
    assert sorted(map(summary, events)) == [
        ("close", 14, 3, 1, None),
        ("create", 9, 0, 1, None),
        ("create", 10, 0, 2, None),
        ("create", 14, 0, 3, None),
        ("delegation", 12, 0, 2, "chneg c1"),
        ("label", 13, 0, 1, "one"),
        ("link", 6, 2, None, None),
        ("message", 4, 1, 3, "7"),
    ]
    (message,) = [event for event in events if event["event"] == "message"]
    assert (message["value"], message["received"]) == (7, {"file": "p.dats", "line": 14})
    assert message["thread"]["name"] == "answer"


@pytest.mark.parametrize("options", SCHEDULES)
def test_a_deep_recursion_stays_in_its_own_thread(trace, options):
    program = """
        fun depth (n: int): int = if n = 0 then 0 else let
          val below = depth(n - 1)
          val ch = channeg_create{snd(int) :: nil}(llam (ch) =>
            (channel_send(ch, depth(n - 1)); channel_close(ch)))
          val more = channel_recv(ch)
        in channel_close(ch); below + more + 1 end
        implement main0 () = println!(depth(3))"""
    events = trace(program, "jsonl", *options)
    parents = {e["to"]["id"]: e["thread"]["id"] for e in events if e["event"] == "create"}
    senders = {e["thread"]["id"]: e["to"]["id"] for e in events if e["event"] == "message"}
    assert senders == parents
    assert (len(parents), list(parents.values()).count(0)) == (7, 3)


@pytest.mark.parametrize("name", ["sieve", "connectives", "merge_sort", "two_stack_queue"])
def test_tracing_does_not_change_a_run(name, tmp_path):
    example = EXAMPLES / f"{name}.dats"
    assert datsc("run", "--trace", tmp_path / "out.svg", example) == datsc("run", example)


def test_without_the_option_a_module_holds_no_tracing():
    assert "trac" not in datsc("build", EXAMPLES / "queue.dats", "-o", "-").stdout


def test_a_failure_is_recorded_where_it_arises_and_where_it_arrives(trace):
    *_, cause, result = trace(FAILING.replace("USE", "use(ch)"), status=1)
    assert summary(cause)[:3] == ("failure", 4, 1)
    assert summary(result)[:3] == ("failure", 7, 0)
    assert result["text"].startswith("SessionFailed: p.dats:4: ")


def test_a_failure_that_is_caught_is_recorded(trace):
    *_, caught = trace(FAILING.replace("USE", "try use(ch) with ~SessionFailed(_) => ()"))
    assert summary(caught) == ("failure", 7, 0, None, "SessionFailed, caught at p.dats:9")


def test_a_deadlock_is_a_failure_of_each_waiting_thread(trace):
    program = (EXAMPLES / "unsafe" / "deadlock.dats").read_text()
    failures = [e for e in trace(program, "jsonl", "--unsafe", status=1) if e["event"] == "failure"]
    assert failures
    for failure in failures:
        assert failure["text"].startswith("deadlock")
        assert re.search("_(send|recv|close)", program.split("\n")[failure["line"] - 1])


def test_a_program_without_channels(trace):
    assert trace("implement main0 () = exit(3)", status=3) == []
    (failure,) = trace("\nimplement main0 () = assertloc(false)", status=1)
    assert summary(failure)[:3] == ("failure", 2, 0)


def test_a_message_that_nobody_reads_is_shown_as_lost(trace):
    program = sending("int", 1).replace("let val _ =", "let val () = assertloc(false) val _ =")
    assert "t0-xt1: 1 (p.dats:6)" in trace(program, "mmd", status=1)
    assert "x never received" in texts_of(trace(program, "svg", status=1))


@pytest.mark.parametrize(
    ("type", "value", "text"),
    [
        ("(bool, double)", "(true, 0.5)", "(true, 0.5)"),
        ("List(shape)", '$list{shape}(Dot(), Box(1, "a"))', '[Dot(), Box(1, "a")]'),
        ("Option(int)", "Some(3)", "Some(3)"),
        ("string", r'"\xff\n\033"', r'"\xff\n\x1b"'),
        ("string", '"' + "x" * 500 + '"', '"' + "x" * 198 + "…"),
    ],
    ids=["tuple", "list", "option", "bytes", "long"],
)
def test_payloads_read_as_values(trace, type, value, text):
    assert trace(sending(type, value))[1]["text"] == text


def test_payload_text_stays_text(trace):
    payload = "</text><b>&lt; #35; %%{a}%% $$x$$;\nend"
    program, shown = sending("string", json.dumps(payload)), json.dumps(payload)
    assert trace(program)[1]["value"] == payload
    assert shown in texts_of(trace(program, "svg"))
    written = re.search(r"t0->>t1: (.*) \(p\.dats:6\)\n", trace(program, "mmd"))[1]
    assert not set(re.sub(r"#\d+;", "", written)) & set("<&#;%${")
    assert re.sub(r"#(\d+);", lambda code: chr(int(code[1])), written) == shown


@pytest.mark.parametrize(
    ("sizes", "cut"), [("1, 6000", "first 300 of 6,004"), ("100, 0", "first 69 of 301")]
)
def test_a_long_or_wide_picture_is_cut_says_so_and_keeps_its_failure(trace, sizes, cut):
    program = LONG.replace("SIZES", sizes)
    for picture in (trace(program, "mmd", status=1), trace(program, "svg", status=1)):
        assert cut in picture
        assert "assert" in picture.partition(cut)[2]


def test_json_lines_are_cut_too(trace, monkeypatch):
    monkeypatch.setattr("datsc.cli.tracing.MOST_EVENTS", 10)
    *kept, cut, failure = trace(LONG.replace("SIZES", "3, 20"), status=1)
    assert (len(kept), cut) == (10, {"event": "cut", "limit": 10, "omitted": 59})
    assert failure["event"] == "failure"


@pytest.mark.parametrize(
    ("out", "status", "words"),
    [("out.png", 2, ".jsonl, .mmd, .svg"), ("missing/out.svg", 1, "cannot write")],
)
def test_a_bad_file_is_refused_before_the_run(tmp_path, out, status, words):
    result = datsc("run", "--trace", out, EXAMPLES / "queue.dats", cwd=tmp_path)
    assert (result.status, result.stdout, words in result.stderr) == (status, "", True)


RACES = """\
fn keeper {k: type} (ch: !chpos(rcv(int) :: k) >> chpos(k), n: int): int = n + channel_recv(ch)
implement main0 () = let
  val n = race_first{int}(llam () => (thread_sleep(1000.0); 1), llam () => 2)
  val ch = chanpos_create{ssshared(ssrcv(int))}(llam (ch) =>
    (ssshared_take(ch); channel_send(ch, n); ssshared_leave(ch)))
in
  println!(ssshared_serve{ssrcv(int)}{int}(ch, 40, keeper))
end
"""


def test_a_race_is_one_channel_on_which_jobs_send_their_results(write):
    write("a.dats", RACES)
    assert datsc("run", "--trace", "t.jsonl", "a.dats") == (0, "42\n", "")
    with open("t.jsonl", encoding="utf-8") as lines:
        events = [json.loads(line) for line in lines]
    shown = [(e["event"], e["thread"]["id"], e["channels"], e.get("text")) for e in events]
    assert shown[:4] == [
        ("create", 0, [1], None),
        ("create", 0, [1], None),
        ("message", 2, [1], "2"),
        ("cancel", 0, [1], None),
    ]
    assert ("failure", 1, [], "stopped: a.dats:3: the race was cancelled") in shown
    assert ("delegation", 4, [3], "shared_turn(chpos c2)") in shown
    for name in ("t.mmd", "t.svg"):
        assert datsc("run", "--trace", name, "--channels", "sync", "a.dats") == (0, "42\n", "")
        with open(name, encoding="utf-8") as picture:
            assert "cancel c1" in picture.read()


@pytest.mark.parametrize("options", SCHEDULES)
def test_a_message_between_roles_has_its_label_and_its_real_receiver(trace, options):
    program = """datasession ring among a, b, c =
          a -> b: one(int, string) :: (b -> c: two(int) :: nil | b -> c: none() :: nil)
        fn second (ch: chrole(ring_b)): void = (ch.send_two((ch.recv_one()).0); channel_close(ch))
        fn third (ch: chrole(ring_c)): void = (case+ ch.offer() of _ => channel_close(ch))
        typedef hand = rcv(chrole(ring_c)) :: nil
        fn pass (c: chrole(ring_c)): void = channel_send_close(channeg_create{hand}(llam (ch) =>
          third(channel_recv_close(ch))), c)
        implement main0 () = let val ch = ring_create(llam (b) => second(b), llam (c) => pass(c))
        in ch.send_one(1, "x"); channel_close(ch) end"""
    events = trace(program, "jsonl", *options)
    assert {summary(e) for e in events if e["event"] in ("message", "delegation")} == {
        ("message", 9, 0, 1, 'one(1, "x")'),
        ("delegation", 6, 2, 3, "chrole c1"),
        ("message", 3, 1, 3, "two(1)"),
    }
