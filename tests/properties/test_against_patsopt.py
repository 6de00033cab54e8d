"""ATS2's verdict on generated programs and mutants, where it is installed."""

import os
import random
import shutil
import subprocess

import pytest

from properties.generator import generate
from properties.generator.prelude import CALL
from properties.mutations import mutate, plain
from properties.oracles import check

pytestmark = pytest.mark.skipif(not shutil.which("patsopt"), reason="ATS2 is not installed")

EXAMPLES = max(5, int(os.environ.get("DATSC_EXAMPLES", "0")) // 20)

# What datsc has built in.
SESSIONS = """\
#include "share/atspre_staload.hats"
staload UN = "prelude/SATS/unsafe.sats"
abstype nil
abstype snd(vt@ype)
abstype rcv(vt@ype)
abstype chcons(type, type)
stadef :: = chcons
absvtype chpos(type) = ptr
absvtype chneg(type) = ptr
abstype service(type) = ptr
extern fun channeg_create {s: type} (chpos(s) -<lincloptr1> void): chneg(s)
extern fun chanpos_send {a: vt@ype} {s: type} (!chpos(snd(a) :: s) >> chpos(s), a): void
extern fun chanpos_recv {a: vt@ype} {s: type} (!chpos(rcv(a) :: s) >> chpos(s)): a
extern fun channeg_send {a: vt@ype} {s: type} (!chneg(snd(a) :: s) >> chneg(s)): a
extern fun channeg_recv {a: vt@ype} {s: type} (!chneg(rcv(a) :: s) >> chneg(s), a): void
extern fun chanpos_close (chpos(nil)): void
extern fun channeg_close (chneg(nil)): void
extern fun chanposneg_link {s: type} (chpos(s), chneg(s)): void
extern fun thread_create (() -<lincloptr1> void): void
extern fun service_create {s: type} (chpos(s) -<cloref1> void): service(s)
extern fun service_request {s: type} (service(s)): chneg(s)
extern fun{a: t0p} list_foreach_cloref (List(a), a -<cloref1> void): void
extern fun{r: vt0p}{a: t0p} list_foldleft_cloref (List(a), r, (r, a) -<cloref1> r): r
extern fun{r: vt0p} int_foldleft_cloref (int, r, (r, int) -<cloref1> r): r
extern fun{a: vt0p}{b: vt0p} list_vt_mapfree_cloref {n: int}
  (list_vt(a, n), (&a >> a?!) -<cloref1> b): list_vt(b, n)
"""
CALL_AND_FREE = (
    "fn call (f: job, a: int): int =\n"
    "  let val x = f(a) in cloptr_free($UN.castvwtp0{cloptr0}(f)); x end\n"
)


def complaints_of_ats2(text, folder):
    (folder / "a.dats").write_text(SESSIONS + text.replace(CALL, CALL_AND_FREE))
    done = subprocess.run(
        ["patsopt", "-tc", "-d", "a.dats"], cwd=folder, capture_output=True, text=True, timeout=60
    )
    return done.stderr[:2000] if done.returncode else ""


@pytest.mark.parametrize("seed", range(EXAMPLES))
def test_verdicts_agree(seed, tmp_path):
    choices = random.Random(seed)
    marked = generate(choices.randrange, plain_ats=True)
    assert not check(plain(marked))[1]
    assert not complaints_of_ats2(plain(marked), tmp_path)
    _, mutant = mutate(marked, choices)
    codes = {error.code for error in check(mutant)[1]}
    if codes != {"protocol-label"}:  # ATS2 takes label functions on trust
        assert bool(complaints_of_ats2(mutant, tmp_path)) == bool(codes), codes
