"""Random well-typed programs.

`protocols` makes their types, `writer` their threads, and `work` their plain computations. A detour
is a function of the writer and of a variable that it holds. To add one, list it here.
"""

from hypothesis import strategies as st

from properties.generator import data, functions, loops, races, routes, streams, threads
from properties.generator.protocols import NIL, End
from properties.generator.writer import Writer

DETOURS = [
    threads.link,
    threads.spawn,
    threads.fork,
    threads.forward,
    functions.enclose,
    functions.outline,
    functions.apply,
    functions.lend,
    functions.carry,
    functions.compute,
    data.box,
    data.reassign,
    data.by_reference,
    data.record,
    data.unfold,
    loops.circle,
    loops.repeat,
    loops.traverse,
]
BEYOND_ATS2 = [functions.apply_linear, loops.leave, *[routes.route] * 6]
WITH_FAILURES = [functions.guard, functions.attempt] * 2 + [functions.abandon]
RACES = [races.race, races.race, races.select, races.look, races.look, races.share]
CANCELLATIONS = [races.cancel, races.cancel, races.first, races.timeout]


def generate(pick, *, failures=False, plain_ats=False, racing=False):
    """A program with its marks for mutation, which `mutations.plain` removes.

    `pick(n)` gives a number below n. With `plain_ats`, ATS2 can check the program too.
    """
    beyond = BEYOND_ATS2 + (RACES + CANCELLATIONS * failures) * racing
    detours = DETOURS + beyond * (not plain_ats) + WITH_FAILURES * failures
    return Writer(pick, detours, failures=failures, plain_ats=plain_ats).program()


def generate_route(pick, *, failures):
    """A small program: it sends one end along one route."""
    writer = Writer(pick, [], failures=failures, plain_ats=False)
    writer.detours = 0
    writer.say(f"val a = {pick(9)}")
    name = writer.produce(End("neg", NIL))
    if pick(3) == 2:
        data.box(writer, name)
    routes.route(writer, *writer.held)
    return writer.finish()


def generate_race(pick, *, failures):
    """A small program, whose only detours are races and cancellations."""
    writer = Writer(pick, RACES + CANCELLATIONS * failures, failures=failures, plain_ats=False)
    writer.detours = 1 + pick(2)
    writer.say(f"val a = {pick(9)}")
    name = writer.produce(End("neg", writer.types.session(pick(3))))
    writer.one_of(*writer.kinds_of_detour)(writer, name)
    return writer.finish()


def generate_stream(pick, *, failures):
    """A program of two loops that pass many messages, with at most one detour in a round."""
    writer = Writer(pick, DETOURS + WITH_FAILURES * failures, failures=failures, plain_ats=False)
    writer.detours = pick(2)
    writer.say(f"val a = {pick(9)}")
    streams.stream(writer)
    return writer.finish()


def generate_pool(pick, *, failures):
    """A program whose first session is served by a pool. Its protocol may not be portable."""
    writer = Writer(pick, DETOURS + WITH_FAILURES * failures, failures=failures, plain_ats=False)
    session, server, name = writer.types.session(2 + pick(3)), writer.fresh("f"), writer.fresh()
    header = f"fn {server} ({name}: {End('pos', session)}): void ="
    with writer.top_level(), writer.block(header, {name: End("pos", session)}, "in () end"):
        writer.say(f"val a = {pick(9)}")
        writer.use_all()
        writer.say('val () = show("pool ", a)')
    writer.say(f"val a = {pick(9)}")
    writer.say(f"val {name} = service_request(service_pool{{{session}}}(1, {server}))")
    writer.held[name] = End("neg", session)
    return writer.finish()


@st.composite
def programs(draw, failures=False):
    random = draw(st.randoms(use_true_random=False))
    return generate(lambda limit: random.randint(0, limit - 1), failures=failures, racing=failures)
