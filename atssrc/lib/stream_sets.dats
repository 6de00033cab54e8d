// Rising streams as sets. Each operation has a hook for the order, by default gcompare_val_val.

// The items that are in xs alone, in both, and in ys alone, each kind if it is wanted.
fn{a: t0p} _stream_sift (
  xs: stream(a), ys: stream(a), order: (a, a) -<cloref> int, left: bool, both: bool, right: bool
): stream(a) = let
  fun next (xs: stream(a), ys: stream(a)): stream_con(a) =
    case+ (!xs, !ys) of
    | (stream_nil(), _) => if right then !ys else stream_nil()
    | (_, stream_nil()) => if left then !xs else stream_nil()
    | (stream_cons(x, xs_rest), stream_cons(y, ys_rest)) => let
        val sign = order(x, y)
      in
        if sign < 0 then offer(left, x, xs_rest, ys)
        else if sign > 0 then offer(right, y, xs, ys_rest)
        else offer(both, x, xs_rest, ys_rest)
      end
  and offer (wanted: bool, x: a, xs: stream(a), ys: stream(a)): stream_con(a) =
    if wanted then stream_cons(x, $delay(next(xs, ys))) else next(xs, ys)
in
  $delay(next(xs, ys))
end

// The items of either stream.
fn{a: t0p} stream_union (xs: stream(a), ys: stream(a)):<!laz> stream(a) =
  _stream_sift<a>(xs, ys, lam (x, y) => stream_union$cmp<a>(x, y), true, true, true)
extern fun{a: t0p} stream_union$cmp (x: a, y: a):<> int
implement{a} stream_union$cmp (x, y) = gcompare_val_val<a>(x, y)

// The items of both streams.
fn{a: t0p} stream_inter (xs: stream(a), ys: stream(a)):<!laz> stream(a) =
  _stream_sift<a>(xs, ys, lam (x, y) => stream_inter$cmp<a>(x, y), false, true, false)
extern fun{a: t0p} stream_inter$cmp (x: a, y: a):<> int
implement{a} stream_inter$cmp (x, y) = gcompare_val_val<a>(x, y)

// The items of the first stream alone.
fn{a: t0p} stream_differ (xs: stream(a), ys: stream(a)):<!laz> stream(a) =
  _stream_sift<a>(xs, ys, lam (x, y) => stream_differ$cmp<a>(x, y), true, false, false)
extern fun{a: t0p} stream_differ$cmp (x: a, y: a):<> int
implement{a} stream_differ$cmp (x, y) = gcompare_val_val<a>(x, y)

// The items of just one of the streams.
fn{a: t0p} stream_symdiff (xs: stream(a), ys: stream(a)):<!laz> stream(a) =
  _stream_sift<a>(xs, ys, lam (x, y) => stream_symdiff$cmp<a>(x, y), true, false, true)
extern fun{a: t0p} stream_symdiff$cmp (x: a, y: a):<> int
implement{a} stream_symdiff$cmp (x, y) = gcompare_val_val<a>(x, y)
