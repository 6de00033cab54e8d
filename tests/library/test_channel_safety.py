"""No library function stores, copies or drops a channel, though it may carry one."""

import pytest

from support.command import datsc

# Each body gets a value `x` of the type `item`, and must consume it.
LOSES_OR_SHARES = {
    "ref": "ignoret(ref<item>(x))",
    "arrayref": "ignoret(arrayref_make_arrpsz($arrpsz{item}(x)))",
    "arrayptr": "ignoret(arrayptr_refize(arrayptr_make_list_vt<item>(1, $list_vt{item}(x))))",
    "gfree_val": "gfree_val<item>(x)",
    "list_vt_freelin": "list_vt_freelin<item>($list_vt{item}(x))",
    "stream_of_list": "~(streamize_list_vt_elt<item>($list_vt{item}(x)))",
    "box": "finish(unbox_vt<item>(box_vt<item>(x)))",
    "stamp": "finish(unstamp_vt(stamp_vt(x)))",
    "qlistref": "qlistref_insert<item>(qlistref_make_nil{item}(), x)",
    "qlist": "let val q = qlist_make_nil{item}() val () = qlist_insert<item>(q, x) in "
    "finish(qlist_takeout<item>(q)); qlist_free_nil(q) end",
    "dynarray": "let val-~None_vt() = "
    "dynarray_insert_atend<item>(dynarray_make_nil<item>(i2sz(1)), x) in end",
    "linmap": "let var m = linmap_nil{int, item}() in "
    "linmap_insert_any<int, item>(m, 1, x); linmap_freelin<int, item>(m) end",
    "linheap_freelin": "let var h = linheap_nil{item}() "
    "implement compare_elt_elt<item> (a, b) = 0 in "
    "linheap_insert<item>(h, x); linheap_freelin<item>(h) end",
    "filterlin": "let implement stream_vt_filterlin$pred<item> (y) = false in "
    "stream_vt_foreach_fun<item>(stream_vt_filterlin<item>("
    "$ldelay(stream_vt_cons{item}(x, stream_vt_make_nil<item>()), finish(x))), "
    "lam y => finish(y)) end",
    "cast": "ignoret($UN.castvwtp0{int}(x))",
    "cast2void": "let prval () = $UN.cast2void(x) in end",
}
NEEDS_PLAIN_ITEMS = {
    "list_vt2t": "ignoret(list_vt2t($list_vt{item}(x)))",
    "list_vt_free": "list_vt_free<item>($list_vt{item}(x))",
    "option_vt_free": "option_vt_free<item>(Some_vt(x))",
    "gcopy_val": "let val y = gcopy_val<item>(x) in finish(x); finish(y) end",
    "topize": "let var y = x prval () = topize(y) in end",
    "list0_vt_free": "list0_vt_free<item>(list0_vt_sing(x))",
    "opt_clear": "let var y = x prval () = opt_some(y) prval () = opt_clear(y) in end",
    "stream_vt_length": "ignoret(stream_vt_length<item>(stream_vt_make_sing<item>(x)))",
}
CARRIES = {
    "reverse": "finish(only(list_vt_reverse<item>($list_vt{item}(x))))",
    "sort": "finish(only(list_vt_mergesort_fun<item>($list_vt{item}(x), lam (a, b) => 0)))",
    "linheap": "let var h = linheap_nil{item}() implement compare_elt_elt<item> (a, b) = 0 "
    "val () = linheap_insert<item>(h, x) val-~Some_vt(y) = linheap_delmin_opt<item>(h) "
    "implement linheap_freelin$clear<item> (z) = $effmask_all(finish(z)) in "
    "finish(y); linheap_freelin<item>(h) end",
    "freelin_fun": "list_vt_freelin_fun<item>($list_vt{item}(x), lam y => finish(y))",
    "gfree_val": "let implement gfree_val<item> (y) = $effmask_all(finish(y)) in "
    "list_vt_freelin<item>($list_vt{item}(x)) end",
}

REFUSALS = "type", "linear", "name", "protocol"

# The type, a value of it, and how to be done with one.
CHANNEL = "chneg(nil)", "channeg_create{nil}(llam ch => chanpos_close(ch))", "channeg_close(x)"
LINEAR = "Strptr1", 'string0_copy("text")', "strptr_free(x)"
PLAIN = "int", "1", "()"


def run(tmp_path, item, body):
    type_name, value, finish = item
    path = tmp_path / "use.dats"
    path.write_text(
        'staload UN = "prelude/SATS/unsafe.sats"\n'
        'staload "libats/ML/SATS/qlistref.sats" staload "libats/SATS/qlist.sats"\n'
        'staload "libats/SATS/linmap_avltree.sats" staload "libats/SATS/linheap_binomial.sats"\n'
        f"vtypedef item = {type_name}\n"
        f"fn finish (x: item): void = {finish}\n"
        "fn only (xs: list_vt(item, 1)): item =\n"
        "  case+ xs of ~list_vt_cons(x, rest) => (list_vt_unnil(rest); x)\n"
        f"fn use (x: item): void = {body}\n"
        f"implement main0 () = use({value})\n"
    )
    return datsc("run", path)


@pytest.mark.parametrize(
    ("body", "allowed"),
    [pytest.param(body, LINEAR, id=name) for name, body in LOSES_OR_SHARES.items()]
    + [pytest.param(body, PLAIN, id=name) for name, body in NEEDS_PLAIN_ITEMS.items()],
)
def test_a_channel_is_refused_where_another_value_is_not(tmp_path, body, allowed):
    assert run(tmp_path, allowed, body) == (0, "", "")
    refused = run(tmp_path, CHANNEL, body)
    assert refused.status == 1
    assert any(f"error[{family}-" in refused.stderr for family in REFUSALS)


@pytest.mark.parametrize("body", CARRIES.values(), ids=CARRIES)
def test_a_linear_list_carries_channels(tmp_path, body):
    assert run(tmp_path, CHANNEL, body) == (0, "", "")
