#define ATS_DYNLOADFLAG 0
staload "./sets.sats"
assume set_type(a:t@ype) = List0(a)
implement{a} compare_elt(x, y) = gcompare_val_val<a>(x, y)
implement{a} empty() = list_nil()
implement{a} add(xs, x0) =
  case+ xs of
  | list_nil() => list_cons(x0, xs)
  | list_cons(x, rest) => let
      val sgn = compare_elt<a>(x0, x)
    in if sgn < 0 then list_cons(x0, xs) else if sgn > 0 then list_cons(x, add<a>(rest, x0)) else xs end
implement{a} has(xs, x0) = list_exists<a>(xs) where {
  implement list_exists$pred<a>(x) = $effmask_all(compare_elt<a>(x, x0) = 0)
}
implement{a} elements(xs) = xs
