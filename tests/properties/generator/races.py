"""Detours through races, timed waits and shared servers.

Which job wins, or whether time runs out, shows only in those that go with failures.
"""

from properties.generator.protocols import End, Race


def race(w, name):
    shares = [w.take(name), *(w.take_some() for _ in range(w.pick(3)))]
    w.race(w.fresh(), shares)


def select(w, name):
    """A job takes some steps on a value, and gives it back."""
    jobs = w.fresh()
    header = len(w.lines)
    w.depth += 1
    w.maybe_fail(6)
    w.simple_steps(name)
    w.depth -= 1
    w.say(f"in @({name}, a) end)")
    result = f"@({w.held[name]}, int)"
    opening = f"val {jobs} = race_make{{{result}}}() val () = race_add({jobs}, llam () => let"
    w.lines.insert(header, "  " * w.depth + opening)
    w.say(f"val _ = {w.work()}")
    w.act(f"val @({name}, a) = race_next({jobs})")
    w.act(f"val () = race_free({jobs})")


def look(w, name):
    if isinstance(type := w.held[name], End | Race):
        timer, kind = w.fresh("t"), "race" if isinstance(type, Race) else f"chan{type.side}"
        w.say(f"val {timer} = timer_start(0.0)")
        w.say(f"val _ = {kind}_ready_before({name}, {timer})")
        w.act(f"val () = timer_cancel({timer})")


def share(w, name):
    """Two clients of a shared server each use up some values, one of them in its turn."""
    jobs = w.fresh("f"), w.fresh("f")
    shares = w.take(name), w.take_some()
    for job, held in zip(jobs, shares, strict=True):
        w.closure(job, held)
        del w.held[job]
    w.act(f"val a = shared({', '.join(w.one_of(jobs, jobs[::-1]))}, a)")


def cancel(w, name):
    """Gives up an end or a race, or any other value by way of a job that has it."""
    if not isinstance(w.held[name], End | Race) or w.pick(2):
        shares = [w.take(name), *(w.take_some() for _ in range(w.pick(2)))]
        w.race(name := w.fresh(), shares)
    type = w.held.pop(name)
    if w.pick(2):
        w.say(f"val a = {w.work()}")
    if isinstance(type, Race) and w.pick(3) == 2:
        w.say(f"val a = mix(a, race_next({name}))")
    w.say(f"val () = {'race' if isinstance(type, Race) else f'chan{type.side}'}_cancel({name})")


def first(w, name):
    one, other = w.take(name), w.take_some()
    with w.block("val a = race_first{int}(llam () =>", one, "in a end,"):
        pass
    with w.block("llam () =>", other, "in mix(a, 1) end)"):
        pass


def timeout(w, name):
    closing = "in a end) of ~Some_vt(a) => a | ~None_vt() => 0): int"
    with w.block("val a = (case+ race_timeout{int}(0.0, llam () =>", w.take(name), closing):
        pass
