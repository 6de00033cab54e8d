// An insertion sort whose result is proved to be in order, on the library's stamped lists.
#include "share/atspre_staload.hats"
staload UN = "prelude/SATS/unsafe.sats"
staload "libats/SATS/ilist_prf.sats"
staload "libats/SATS/gflist.sats"
staload _ = "libats/DATS/gflist.dats"

fn at_most {x, y: int} (x: stamped_t(int, x), y: stamped_t(int, y)): bool(x <= y) =
  $UN.cast{bool(x <= y)}(unstamp_t(x) <= unstamp_t(y))

fun insert {x: int} {p: ilist} (ordered: ISORD(p) | x: stamped_t(int, x), xs: gflist(int, p)):
  [q: ilist] (ISORD(q), {b: int | b <= x} LTEB(b, p) -<prf> LTEB(b, q) | gflist(int, q)) =
  case+ xs of
  | gflist_nil() => let
      prfn bounded {b: int | b <= x} (bound: LTEB(b, ilist_nil)): LTEB(b, ilist_sing(x)) =
        lteb_cons(bound)
    in
      #[ilist_sing(x) | (ISORDcons(ISORDnil(), lteb_nil()), bounded | gflist_sing(x))]
    end
  | gflist_cons{..}{y}{r}(y, rest) => let
      prval ISORDcons(rest_ordered, least) = ordered
    in
      if at_most(x, y) then let
        prfn bounded {b: int | b <= x} (bound: LTEB(b, p)): LTEB(b, ilist_cons(x, p)) =
          lteb_cons(bound)
        prval below = lteb_cons{x}{y}(lteb_dec{y}{x}(least))
      in
        #[ilist_cons(x, p) | (ISORDcons(ordered, below), bounded | gflist_cons(x, xs))]
      end else let
        val [s: ilist] (sorted, keeps | ys) = insert(rest_ordered | x, rest)
        prfn bounded {b: int | b <= x} (bound: LTEB(b, p)): LTEB(b, ilist_cons(y, s)) =
          let prval inner = lteb_cons_elim(bound) in lteb_cons(keeps{b}(inner)) end
      in
        #[ilist_cons(y, s) | (ISORDcons(sorted, keeps{y}(least)), bounded | gflist_cons(y, ys))]
      end
    end

fun sort {p: ilist} (xs: gflist(int, p)): [q: ilist] (ISORD(q) | gflist(int, q)) =
  case+ xs of
  | gflist_nil() => (ISORDnil() | gflist_nil())
  | gflist_cons(x, rest) => let
      val (ordered | ys) = sort(rest)
      val (ordered, _ | ys) = insert(ordered | x, ys)
    in
      (ordered | ys)
    end

implement main0 () = {
  val (given | xs) = list2gflist{int}($list{int}(4, 1, 3, 1, 2))
  val (_ | sorted) = sort(xs)
  val (joined | both) = gflist_append<int>(xs, sorted)
  val (_ | items) = gflist2list(both)
  val (_ | count) = gflist_length<int>(both)
  val (_ | backward) = gflist_reverse<int>(sorted)
  val (_ | backward) = gflist2list_vt(backward)
  val () = (println!(items, " | ", count, " | ", backward); free(backward))
}
