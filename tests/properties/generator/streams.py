"""Two loops that pass many messages: a stream, or a server with its client.

Under `as_if_busy` they are long enough for runs, for answers in a handover, and for a thread that
leaves before its close.
"""

from properties.generator.protocols import CLOSURE, INT, OTHER, End

_SEND = {"pos": "chanpos_send", "neg": "channeg_recv"}
_RECEIVE = {"pos": "chanpos_recv", "neg": "channeg_send"}


def stream(w):
    """The side that chooses sends items. If that is the client, each may get an answer."""
    name, chooser = w.fresh("q"), w.one_of("pos", "neg")
    answers = chooser == "neg" and w.pick(3) > 0
    payload = w.one_of(INT, INT, CLOSURE, *[End("neg", w.types.session(1))] * 2)
    direction, back = ("snd", "rcv") if chooser == "pos" else ("rcv", "snd")
    w.types.declarations += [
        f"datasession {name} by ch{chooser} =",
        f"  | {name}_item of {direction}({payload}) :: {'snd(int) :: ' * answers}{name}",
        f"  | {name}_pause of {back}(int) :: {name}",
        f"  | {name}_end of nil",
    ]
    w.printers = 0
    with w.top_level():
        _sender(w, name, chooser, payload, answers)
    with w.top_level():
        _receiver(w, name, OTHER[chooser], payload, answers)
    w.say(f"val c = channeg_create{{{name}}}(llam (c) => {name}_pos(c, 0, a))")
    # A failure of the main thread would end the run before a lost end could show.
    w.say(f"val () = thread_create(llam () => {name}_neg(c, 0, a))")


def _header(name, side):
    return f"fun {name}_{side} (c: ch{side}({name}), i: int, a: int): void ="


def _last(name, side):
    return f'show("{name} {side} ", a); chan{side}_close(c)'


def _sender(w, name, side, payload, answers):
    """Now and then it lets the receiver take a run, and may wait until that has caught up."""
    burst = 3 + w.pick(3)
    asks = f"let val a = echo(a) in chan{side}_{name}_pause(c); mix(a, {_RECEIVE[side]}(c)) end"
    pause = w.one_of("echo(a)", asks, asks)
    w.say(_header(name, side))
    w.say(f"if g0int_gte_int(i, {2 * burst + w.pick(burst)})")
    w.say(f"then (chan{side}_{name}_end(c); {_last(name, side)})")
    with w.block("else", {}, f"in {name}_{side}(c, g0int_succ_int(i), mix(a, i)) end"):
        w.say(f"val a = (if g0int_eq_int(i mod {burst}, 2) then {pause} else a): int")
        w.maybe_fail(6)
        w.say(f"val item = {'mix(a, i)' if payload is INT else w.produce(payload)}")
        w.held.clear()
        w.say(f"val () = (chan{side}_{name}_item(c); {_SEND[side]}(c, item))")
        if answers:
            w.say("val answer = channeg_send(c)")
            w.receive("answer", INT)


def _receiver(w, name, side, payload, answers):
    w.say(f"{_header(name, side)} case+ chan{side}_{name}(c) of")
    w.say(f"| chan{side}_{name}_end() => ({_last(name, side)})")
    w.say(f"| chan{side}_{name}_pause() => ({_SEND[side]}(c, a); {name}_{side}(c, i, a))")
    with w.block(f"| chan{side}_{name}_item() =>", {}, f"in {name}_{side}(c, i, a) end"):
        w.say(f"val item = {_RECEIVE[side]}(c)")
        w.receive("item", payload)
        w.maybe_fail(6)
        w.use_all()
        if answers:
            w.say("val () = chanpos_send(c, a)")
