"""The evaluator has its own version of each library helper. It must agree with the runtime's."""

import importlib
import math
import re
from itertools import product

import pytest

from datsc.explore.operations import PURE
from support.command import datsc

REALS = [0.0, -0.0, 0.5, -0.5, 1.0, -1.0, 2.5, -3.0, 1e3, -1e3, 1e300, -1e301]
REALS += [0.49999999999999994, math.inf, -math.inf, math.nan]
INTEGERS = [0, 1, -1, 127, 200, 2**31, -(2**40)]
TEXTS = ["", "a", "é\udcff", " \t-12.5e1x", "+7", ".5", "1e", "-inf", "NaN", "٣"]
SAMPLES = {
    r"libm\.(atan2|fmod|power)": list(product(REALS, REALS)),
    r"libm\.|numbers\.(show_float|single)": list(product(REALS)),
    r"hashes\.of_int|numbers\.(unsigned|show_int)|chars\.from_code": list(product(INTEGERS)),
    r"numbers\.parse_in_base": list(product([*TEXTS, "0xFg", "0x"], [2, 16, 36])),
    r"hashes\.of_string|numbers\.parse|strings\.(length|encode)": list(product(TEXTS)),
    r"strings\.(difference|find|is_prefix|is_suffix|join)": list(product(TEXTS, TEXTS)),
    r"chars\.": [(bytes([code]).decode(errors="surrogateescape"),) for code in range(256)],
}


def test_pure_helpers_agree():
    untested = {name.removeprefix("rt#") for name in PURE if name.startswith("rt#")}
    for pattern, samples in SAMPLES.items():
        names = {name for name in untested if re.match(pattern, name)}
        assert names
        untested -= names
        for name, arguments in product(sorted(names), samples):
            module, function = name.split(".")
            real = getattr(importlib.import_module(f"datsrt.lib.{module}"), function)
            assert repr(PURE[f"rt#{name}"](*arguments)) == repr(real(*arguments)), (name, arguments)


def explored(*arguments, stdin=b""):
    result = datsc("explore", *arguments, stdin=stdin)
    assert (result.status, result.stderr) == (0, "")
    _, *outputs, _ = re.split(r"--- .*\n", result.stdout)
    return outputs


def test_arrays_bytes_tables_pauses_and_random_numbers(write):
    write(
        "a.dats",
        """
        #include "share/HATS/atspre_staload_libats_ML.hats"
        implement main0 () = {
          val xs = array0_make_elt<int>(2, 7)
          val ys = array0_append<int>(xs, xs)
          val () = (xs[0] := 1; println!(ys))
          var flat = @[int][5](1, 2, 3)
          val () = (array_subreverse(flat, i2sz(1), i2sz(4)); fprint_array(stdout_ref, flat, 5))
          val data = bytes_append(string2bytes("é"), string2bytes("xyz"))
          val () = assertloc(length(data) = 5)
          val () = println!(data[1], bytes2string(bytes_slice(data, 2, 2)))
          val () = (thread_sleep(0.0); timer_wait(timer_start(0.0)); timer_cancel(timer_start(9.0)))
          val () = println!(rand(), " ", rand(), " ", drand48())
          val () = (srand(4000000000u); srand48(~5L); println!(rand(), " ", lrand48()))
        }""",
    )
    assert explored("a.dats") == [datsc("run", "a.dats").stdout]


@pytest.mark.parametrize("text", [b"", b"12", b" 12\n\n-.5e1 x\xff\nend", b"a\nb\nc\n", b"1 2"])
def test_reading_the_input(write, text):
    write(
        "a.dats",
        """
        fn at_end (): void = println!(" ", fileref_is_eof(stdin_ref))
        implement main0 () = (
          print(option_vt2t(fileref_get_optval<int>(stdin_ref))); at_end();
          print(option_vt2t(fileref_get_optval<double>(stdin_ref))); at_end();
          print(fileref_getc(stdin_ref)); at_end();
          print(strlen(strptr2string(fileref_get_line_string(stdin_ref)))); at_end();
          print(strptr2string(fileref_get_file_string(stdin_ref))); at_end())""",
    )
    assert explored("a.dats", stdin=text) == [datsc("run", "a.dats", stdin=text).stdout]


def test_threads_race_for_the_input(write):
    write(
        "a.dats",
        """
        implement main0 () = let
          val ch = channeg_create{nil}(llam (ch) => (ignoret(getchar0()); chanpos_close(ch)))
        in println!(getchar0()); channeg_close(ch) end""",
    )
    assert explored("a.dats", stdin=b"AB") == ["65\n", "66\n"]


def test_a_thread_that_waits_for_input_can_be_overtaken(write):
    write(
        "a.dats",
        """
        implement main0 () = let
          val r = ref<int>(0)
          val ch = channeg_create{nil}(llam (ch) => (!r := !r + 1; chanpos_close(ch)))
          val x = !r
        in ignoret(getchar0()); !r := x + 1; channeg_close(ch); println!(!r) end""",
    )
    assert explored("a.dats") == ["1\n", "2\n"]


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        ('test_file_exists("a")', "uses the file system"),
        ("time_get()", "reads the clock"),
        ('service_lookup{nil}("a")', "uses a named service"),
        ("pid()", "runs Python code"),
        ("thread_sleep(~1.0)", "is given a negative time"),
    ],
)
def test_the_rest_of_the_world_is_refused_at_the_call(write, call, reason):
    declaration = 'extern fun pid (): int = "py#os.getpid"'
    write("a.dats", f"{declaration}\nimplement main0 () = {{ val _ =\n  {call} }}")
    result = datsc("explore", "a.dats")
    assert result.status == 1
    assert result.stderr.startswith("a.dats:3:3: error[unsupported-explore]")
    assert reason in result.stderr
