"""Tables on `dict` behave as ATS2's chains do, which is how `explore` has them."""

import random

import pytest

from support.command import datsc

KEYS = {
    "int": lambda n: f"{n * 7919} - 50000",
    "string": lambda n: f'"k{n}{"é" * (n % 3)}"',
    "char": lambda n: f"int2char0({n * 3 + 1})",
}
OWN = {
    "nothing": "",
    "hash": "implement hash_key<{key}> (key) = 3UL",
    "equality": "implement equal_key_key<{key}> (x, y) = gcompare_val_val<{key}>(x, y) >= 0",
}


def program(seed, key, own):
    chance = random.Random(seed)
    operations = ["show(hashtbl_insert<k, int>(t, {}, {}))"] * 6
    operations += [
        "show(hashtbl_search<k, int>(t, {}))",
        "show(hashtbl_takeout<k, int>(t, {}))",
    ] * 2
    lines = []
    for step in range(120):
        if step == 70:  # hidden entries come late, since a table does without its dict from then on
            operations += ["hashtbl_insert_any<k, int>(t, {}, {})"] * 3
        lines.append(chance.choice(operations).format(KEYS[key](chance.randrange(60)), step))
        if step % 20 == 19:
            lines.append("dump(t)")
        if step == 30 and seed % 2:
            lines.append("print(list0_length(hashtbl_takeout_all<k, int>(t)))")
    steps = "\n".join(f"val () = {line}" for line in lines)
    return f"""
        typedef k = {key}
        {OWN[own].format(key=key)}
        fun show (x: Option_vt(int)): void =
          case+ x of ~Some_vt(x) => print!(x, " ") | ~None_vt() => print("- ")
        fun dump (t: hashtbl(k, int)): void = (
          hashtbl_foreach_cloref<k, int>(t, lam (_, x) => (print!(x, ","); x := x + 1000));
          list0_foreach<@(k, int)>(hashtbl_listize1<k, int>(t), lam entry => print!(entry.1, ";"));
          println!(hashtbl_get_size(t), " in ", hashtbl_get_capacity(t)))
        implement main0 () = {{
          val t = hashtbl_make_nil<k, int>(i2sz({seed % 3 + 1}))
          {steps}
        }}"""


@pytest.mark.parametrize(
    ("seed", "key", "own"),
    [
        (0, "int", "nothing"),
        (1, "string", "nothing"),
        (2, "char", "nothing"),
        (3, "string", "hash"),
        (4, "int", "equality"),
    ],
)
def test_results_and_order(write, seed, key, own):
    write("p.dats", program(seed, key, own))
    ran = datsc("run", "p.dats")
    assert (ran.status, ran.stderr) == (0, "")
    assert f"\n{ran.stdout}---" in datsc("explore", "p.dats").stdout


@pytest.mark.parametrize("key", ["char", "charNZ"])
def test_every_type_of_chars_has_their_order(write, key):
    text = f"""
        implement main0 () = let
          val t = hashtbl_make_nil<{key}, int>(i2sz(5))
          fn put (c: charNZ): void = option_vt_free(hashtbl_insert<{key}, int>(t, c, 0))
        in
          put('a'); put('q'); put('z'); list0_foreach(hashtbl_listize1(t), lam p => print(p.0))
        end"""
    write("p.dats", text)
    assert datsc("run", "p.dats").stdout == "azq"


@pytest.mark.parametrize("own", ["nothing", "hash"])
@pytest.mark.parametrize("removal", ["hashtbl_takeout(t, 1)", "hashtbl_insert(t, 1, 2)"])
def test_a_traversal_cannot_change_an_item_that_was_taken_out(write, own, removal):
    text = f"""
        {OWN[own].format(key="int")}
        implement main0 () = let
          val t = hashtbl_make_nil<int, int>(i2sz(2))
          val kept = ref<Option(int)>(None())
        in
          hashtbl_insert_any(t, 1, 1);
          hashtbl_foreach_cloref(t, lam (_, x) => (!kept := option_vt2t({removal}); x := 9));
          case- !kept of Some(x) => print(x)
        end"""
    write("p.dats", text)
    assert datsc("run", "p.dats").stdout == "1"
