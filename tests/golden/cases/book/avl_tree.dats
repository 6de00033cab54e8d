(*
** Height-balanced search trees, with the heights in the types
*)
//
#include
"share/atspre_define.hats"
#include
"share/atspre_staload.hats"
//
(* ****** ****** *)

datatype
avl
(
  key:t@ype+, int(*height*)
) =
  | Tip (key, 0) of ()
  | {hl,hr:nat |
     hl <= hr+1; hr <= hl+1}
    Fork (key, 1+max(hl,hr)) of
      (int(1+max(hl,hr)), key, avl(key, hl), avl(key, hr))
// end of [avl]

typedef
avl0(k:t@ype) = [h:nat] avl(k, h)
typedef
avl_inc
(k:t@ype, h:int) =
[h1:nat | h <= h1; h1 <= h+1] avl(k, h1)

(* ****** ****** *)
//
extern
fun
{k:t@ype}
order(k, k):<> int
//
implement
{k}(*tmp*)
order(x, y) = gcompare_val_val<k>(x, y)
//
macdef
height(t) =
(
case+ ,(t) of
| Fork(h, _, _, _) => h | Tip((*void*)) => 0
)
//
fn
{k:t@ype}
ht{h:int}
(t: avl(k, h)):<> int(h) = height(t)
//
fn
{k:t@ype}
fork
{hl,hr:nat | hl <= hr+1; hr <= hl+1}
(
x: k, l: avl(k, hl), r: avl(k, hr)
) :<> avl(k, 1+max(hl,hr)) =
  Fork{k}(1+max(ht<k>(l), ht<k>(r)), x, l, r)
//
fn
{k:t@ype}
lean_right
{hl,hr:nat | hl == hr+2}
(
  x: k
, l: avl(k, hl), r: avl(k, hr)
) :<> avl_inc(k, hl) = let
  val+Fork{..}{hll,hlr}(_, y, ll, lr) = l
  val hll = ht(ll) : int(hll)
  and hlr = ht(lr) : int(hlr)
in
  if hll >= hlr
    then fork<k>(y, ll, fork<k>(x, lr, r))
    else let
      val+Fork(_, z, a, b) = lr
    in
      fork<k>(z, fork<k>(y, ll, a), fork<k>(x, b, r))
    end // end of [else]
end // end of [lean_right]
//
fn
{k:t@ype}
lean_left
{hl,hr:nat | hl+2 == hr}
(
  x: k
, l: avl(k, hl), r: avl(k, hr)
) :<> avl_inc(k, hr) = let
  val+Fork(_, y, rl, rr) = r
in
  if ht(rr) >= ht(rl)
    then fork(y, fork(x, l, rl), rr)
    else let
      val+Fork(_, z, a, b) = rl
    in
      fork(z, fork(x, l, a), fork(y, b, rr))
    end
end // end of [lean_left]
//
extern
fun
{k:t@ype}
avl_add
(t: &avl0(INV(k)) >> _, x: k): bool
//
implement
{k}(*tmp*)
avl_add
  (t, x0) = found where
{
//
fun
ins
{h:nat} .<h>.
(
t: avl(k, h), found: &bool? >> bool
) :<!wrt> avl_inc(k, h) =
(
case+ t of
| Tip() => let
    val () = found := false in Fork{k}(1, x0, Tip, Tip)
  end
| Fork{..}{hl,hr}(_, x, l, r) => let
    val sgn = order<k>(x0, x)
  in
    case+ 0 of
    | _ when sgn < 0 => let
        val [hl:int] l = ins(l, found)
        val hl: int(hl) = ht<k>(l)
      in
        if hl - ht<k>(r) <= 1
          then fork<k>(x, l, r) else lean_right<k>(x, l, r)
      end
    | _ when sgn > 0 => let
        val r = ins(r, found)
      in
        if ht<k>(r) - ht<k>(l) <= 1
          then fork<k>(x, l, r) else lean_left<k>(x, l, r)
      end
    | _ (*equal*) => (found := true; t)
  end
)
//
var found: bool // uninitialized
val () = t := ins(t, found)
//
} (* end of [avl_add] *)
//
extern
fun{k:t@ype}{env:vt@ype}
avl_walk$fwork(k, &env >> _): void
fun{k:t@ype}{env:vt@ype}
avl_walk{h:int}
(t: avl(k, h), env: &env >> _): void =
case+ t of
| Tip _ => ()
| Fork(_, x, l, r) =>
  (avl_walk<k><env>(l, env); avl_walk$fwork<k><env>(x, env); avl_walk<k><env>(r, env))
//
implement
main0() = () where
{
//
var t: avl0(int) = Tip()
var i: int and dups: int = 0
val () =
for (i := 0; i < 40; i := i+1)
  if avl_add<int>(t, i * i mod 23) then dups := dups + 1
//
implement
avl_walk$fwork<int><int>(x, n) =
  (if n > 0 then print ", "; n := n+1; print x)
//
var n: int = 0
val () = avl_walk<int><int>(t, n)
val () = println!("\nheight = ", ht(t), ", duplicates = ", dups)
//
} (* end of [main0] *)
