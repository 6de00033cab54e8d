"""Traversals take lists far longer than Python's usual limit on recursion."""

from support.command import datsc


def test_a_long_list(write):
    program = """
        implement main0 () = {
          val xs = list_make_intrange(0, 200000)
          val ys = list_vt_map_cloref<int><int>(xs, lam x => 2 * x)
          val () = list_vt_foreach_cloref<int>(ys, lam x => x := x + 1)
          val sum = list_vt_foldleft_cloref<int><int>(ys, 0, lam (sum, x) => sum + x)
          val both = list0_of_list_vt(list_vt_append<int>(xs, ys))
          val large = stream_filter_cloref<int>(stream_make_list0<int>(both), lam x => x > 399990)
          val count = list0_foldright<int><int>(both, lam (_, n) => n + 1, 0)
          val () = println!(sum, " ", count, " ", stream_length<int>(large))
        }
    """
    assert datsc("run", write("long.dats", program)) == (0, "40000000000 400000 5\n", "")
