// A record of mixed fields, kept as generic values.
#include "share/atspre_staload.hats"
#include "share/atspre_staload_libats_ML.hats"

implement main0 () = {
  val out = stdout_ref
  val person = gvhashtbl_make_nil(8)
  val () = person["name"] := GVstring("Ada")
  val () = person["age"] := gvalue_int(36)
  val () = person["age"] := GVint(GVint_uncons(person["age"]) + 1)
  val () = gvhashtbl_push_atkey(person, "pets", GVchar('A'))
  val () = gvhashtbl_push_atkey(person, "pets", GVchar('B'))
  val () = println!(person["pets"], gvhashtbl_pop_atkey(person, "pets"), person["pets"])
  val () = println!(gvhashtbl_pop_atkey(person, "pets"), person["pets"])
  val () = println!(gvhashtbl_pop_atkey(person, "pets"), person["pets"])
  val () = println!(person["age"], person["height"], iseqz(person["height"]))
  val items = g0ofg1($list{gvalue}(GVbool(true), GVfloat(0.5), GVnil()))
  val () = println!(GVlist(items), " ", GVref(gvref_make_elt(GVnil())), " ", GVhashtbl(person))
  val () = println!(GVarray(gvarray_make_nil(2)), GVfunclo_clo(lam x => x), GVfunclo_fun(lam x => x))
  val () = fprintln!(out, items)
  val () = (fprint_gvhashtbl(out, person); print_newline())
  val log = gvdynarr_make_nil(1)
  val () = (gvdynarr_insert_atend(log, GVint(1)); gvdynarr_insert_atbeg(log, GVint(0)))
  val () = (gvdynarr_set_at(log, 1, GVint(2)); gvdynarr_set_at(log, 7, GVint(2)))
  val () = (fprint_gvdynarr(out, log); println!(" ", gvdynarr_get_at(log, 5), GVdynarr(log)))
}
