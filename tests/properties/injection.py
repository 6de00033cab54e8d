"""Makes a program fail at one probe after another, in the evaluator and on the runtime.

Both must mean the same point on any schedule, so a thread is named by its ancestry and counts its
own probes. Both run `main` as an ordinary thread, whose failure does not cut the others short.
"""

import inspect
import io
import random
import re
from collections import Counter
from contextlib import redirect_stderr, redirect_stdout, suppress
from functools import partial
from typing import NamedTuple
from unittest.mock import patch

import trio
import trio.testing

import datsrt
from datsc.emit.module import emit_module
from datsc.explore.machine import Request
from datsc.explore.memory import Budget, Memory
from datsc.explore.outside import PAUSES
from datsc.explore.pool import MAIN, line_of
from datsc.explore.races import RacingPool
from datsc.explore.values import SESSION_FAILED, BoundReached, Node
from datsrt import channels, errors, launch, roles
from datsrt.channels import End
from datsrt.lib import data
from datsrt.races import Race
from datsrt.scheduler import Scheduler
from datsrt.stack import Stack
from properties.oracles import deadline
from properties.probes import PROBE, optimise_as_without_probes

OVERHEAD = 5000  # what starting the runs costs, in steps of the evaluator
MESSAGE = "injected"
SCHEDULES = 30  # that are tried before the runtime counts as wrong
SCHEDULES_OF_RACES = 1000  # a job may be stopped at any of its waits
FIRST = 10**9  # the number of the thread that runs `main`
INSTANT, SOME_TIME = 1e-9, 1.0  # the evaluator does not know how much of a timer is left


class Fault(NamedTuple):
    thread: tuple[int, ...]  # (2, 1) is the first child of the main thread's second child
    count: int  # of the probes that the thread has reached
    line: str
    catchable: bool = False


class Census:
    """Names threads, and counts their probes."""

    def __init__(self, fault):
        self.fault = fault
        self.children, self.probes = Counter(), Counter()

    def child_of(self, thread):
        self.children[thread] += 1
        return (*thread, self.children[thread])

    def fails(self, thread):
        self.probes[thread] += 1
        return self.fault is not None and self.fault[:2] == (thread, self.probes[thread])


class Evaluation(RacingPool):
    """A run in the evaluator, on one schedule and for at most `bound` steps.

    An end is named by its side and the thread that its channel started.
    """

    def __init__(self, program, arguments, stdin, bound, fault=None, seed=None):
        super().__init__(program, arguments, Memory(Budget(bound), lambda: stdin))
        self.threads, self._enabled = {FIRST: self.threads[MAIN]}, {FIRST: None}
        self.census, self.names, self.points = Census(fault), {FIRST: ()}, []
        self.made_room = False  # as a timed wait on an end does, for one message
        self._timed_wait = SOME_TIME if seed is None else (SOME_TIME, INSTANT, 0)[seed % 3]
        choices = self._choices = random.Random(seed or 0)
        with suppress(BoundReached):
            while steps := self._soonest():
                self.step(steps[0] if seed is None else choices.choice(steps))
            assert self.ending or not (self.threads or self.holders), f"evaluation hangs: {fault}"
        self.steps = bound - self.memory.budget.left
        self.cancelled = {self.names[end] for end in self._lost if end in self.names}

    def _soonest(self):
        """The steps that may come next. As on the runtime's clock, time passes only if it must."""
        steps = [*self.enabled()]
        delays = [self._delay(step) for step in steps]
        least = min(delays, default=0)
        return [step for step, delay in zip(steps, delays, strict=True) if delay == least]

    def _delay(self, step):
        number = max(step, ~step)
        request = self.threads[number].request
        if request is None:
            return 0
        if step < 0 and self._is_stopped(number):
            return self._choices.choice((0, INSTANT, INSTANT, INSTANT))
        if request.name.endswith(".sleep"):
            return max(request.arguments[-1], INSTANT)
        if request.name in PAUSES:
            return 0 if request.name.endswith("start") else SOME_TIME
        return min(max(request.arguments[-1], INSTANT), self._timed_wait) if step < 0 else 0

    def outcome(self):
        code, failure = self.result()
        return self.cancelled, code, bool(failure)

    def _spawn(self, rule, parent, *others):
        self.names[self._started] = self.census.child_of(self.names[parent])
        return super()._spawn(rule, parent, *others)

    def _start(self, rule, parent, body, channels):
        ends = super()._start(rule, parent, body, channels)
        name = self.names[self._started - 1]
        for end in ends:
            self.names |= {self._peers[end]: (name, "pos"), end: (name, "neg")}
        return ends

    def _start_roles(self, parent, bodies):
        child, earlier = self._started, len(self._peers)
        first = super()._start_roles(parent, bodies)
        made = [*self._peers][earlier:]  # in the order of the roles, and then of their peers
        self.names |= {end: (self.names[child], at) for at, end in enumerate(made)}
        return first

    def _serve(self, number, request):
        if request.name == "prim#ready_before":
            self.made_room |= not isinstance(request.arguments[0], Node)
        if request.name.endswith("timers.start"):  # here a timer is its length
            return self._resume(number, (None, request.arguments[-1], request.context))
        if request.name == PROBE:
            thread = self.names[number]
            if not self.census.fails(thread):
                step = "pause", ()
            elif self.census.fault.catchable:
                step = "raise", [Node(SESSION_FAILED, (MESSAGE,))]
            else:
                step = "fail", [MESSAGE]
            request = Request(*step, request.context)
            line = line_of(self.machine.place)
            self.points.append(Fault(thread, self.census.probes[thread], line))
        return super()._serve(number, request)


class Watcher(Scheduler):
    """The runtime's scheduler, with the same names for threads and ends."""

    def __init__(self, fault, *, buffered):
        super().__init__(buffered=buffered)
        self.census, self.names, self.ends, self.running = Census(fault), {}, {}, None
        self.cancelled, self.leaked = set(), []
        take = self._next
        self._next = self._newest = lambda: self.note(take())
        self.is_plain = False  # so that `create` starts every thread
        self._handovers = [8 * buffered] * 99

    def note(self, thread):
        self.running = self.names.get(thread.root if isinstance(thread, Stack) else thread)
        return thread

    def noting(self, ask):
        """The peer may run inside this method of an end."""

        def ask_and_note(end, *messages):
            asker = self.running
            self.note(end.peer.parked)
            sent = ask(end, *messages)
            self.running = asker
            return sent

        return ask_and_note

    def start(self, body):
        if inspect.iscoroutine(body):  # a thread that stands in for another needs no name
            self.names[body] = () if self.running is None else self.census.child_of(self.running)
        super().start(body)

    def create(self, server, create=channels.create):
        end = create(server)
        name = self.names[self.ready[-1]] = self.census.child_of(self.running)
        self.ends |= {(name, "pos"): end.peer, (name, "neg"): end}
        return end

    def add_job(self, race, body, add=Race.add):
        add(race, body)
        self.names[self.ready[-1].root] = self.census.child_of(self.running)

    def convene(self, scheduler, count, connect=roles.connect):
        ends, first = (
            connect(scheduler, count),
            (*self.running, self.census.children[self.running] + 1),
        )
        made = [end for role in ends for end in role if end is not None]
        self.ends |= {(first, at): end for at, end in enumerate(made)}
        return ends

    def probe(self):
        if self.census.fails(self.running):
            raise (errors.SessionFailed if self.census.fault.catchable else errors.Failure)(MESSAGE)

    def in_background(self, main):
        async def start_main():
            self.running = None
            self.start(main())

        return start_main

    def drop_threads(self):
        self.cancelled = {name for name, end in self.ends.items() if end.lost is not None}
        if not self.threads:  # a server that has left cannot show a lost end by a deadlock
            left = {name: end for name, end in self.ends.items() if end.parked is channels._LEFT}
            self.leaked = [name for name, end in left.items() if hasattr(end.peer, "peer")]
        super().drop_threads()


def _run(text, code, arguments, stdin, watcher):
    """Gives the exit code and the errors. With buffers, `main` is the main thread as usual."""
    with (
        deadline(),
        redirect_stdout(io.TextIOWrapper(io.BytesIO())),
        redirect_stderr(io.StringIO()) as reported,
        patch("sys.argv", list(arguments)),
        patch("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin))),
        patch("gc.get_freeze_count", lambda: 1),
        patch("trio.run", partial(trio.run, clock=trio.testing.MockClock(autojump_threshold=0))),
        patch.object(launch, "new_scheduler", lambda *_: watcher),
        patch.object(channels, "create", watcher.create),
        patch.object(roles, "connect", watcher.convene),
        patch.object(channels, "TAKES_PER_LANE", 2),
        patch.object(End, "try_ask", watcher.noting(End.try_ask)),
        patch.object(End, "try_ask_both", watcher.noting(End.try_ask_both)),
        patch.object(Race, "add", lambda race, body: watcher.add_job(race, body)),
        patch.object(data, "probe", watcher.probe, create=True),
    ):
        module = {"__name__": "datsc_program", "__source__": text}
        exec(code, module)
        main = module["main"] if watcher.capacity else watcher.in_background(module["main"])
        return datsrt.run(main), reported.getvalue()


def evenly(items, most):
    return items if len(items) <= most else [items[i * len(items) // most] for i in range(most)]


def assert_failures_cancel_as_evaluated(program, effort, arguments=("program",), stdin=b""):
    """Injects both kinds of failure at as many of the probes as `effort` steps allow.

    In a very long run, only an early failure that cuts it short can be judged.
    """
    bound = effort // 4
    evaluate = partial(Evaluation, program, arguments, stdin, bound)
    whole = evaluate()
    points = evenly(whole.points, effort // (whole.steps + OVERHEAD))
    module = emit_module(optimise_as_without_probes(program), formatted=False)
    run = partial(_run, module, compile(module, "<datsc>", "exec"), arguments, stdin)
    judged, schedules = 0, SCHEDULES_OF_RACES if "Race(" in module else SCHEDULES
    for fault in [point._replace(catchable=kind) for point in points for kind in (False, True)]:
        expected = evaluate(fault)
        if expected.steps > bound:
            continue
        judged += 1
        for buffered in (False, True):
            watcher = Watcher(fault, buffered=buffered)
            code, reported = run(watcher)
            story = f"{fault}, {buffered=}\n{reported}"
            assert "deadlock" not in reported, story
            assert not watcher.leaked, f"{watcher.leaked} would deadlock; {story}"
            same_probes = not (buffered and whole.cancelled)
            for line in re.findall(r".*\b(?:error|note): .*", reported):
                assert re.match(r"\S+:\d+: ", line), story
                # After a failure of the program's own, a buffer may lead a sender to other probes.
                if same_probes and re.search(
                    rf"error: (uncaught exception \w+\(')?{MESSAGE}", line
                ):
                    assert line.startswith(f"{fault.line}: "), story
            # A buffer lets a sender get further before it hears of a failure, and `exit` stops all.
            if not (buffered or whole.made_room or expected.made_room or expected.ending):
                found = watcher.cancelled, code, ": error: " in reported
                others = (evaluate(fault, seed).outcome() for seed in range(schedules))
                agrees = found == expected.outcome() or found in others  # threads may race
                assert agrees, f"{found}, but evaluated {expected.outcome()}; {story}"
    assert judged
