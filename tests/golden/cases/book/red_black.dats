// Red-black trees, with colours and heights in their types.
#include
"share/atspre_staload.hats"
//
#define BLK 0
#define RED 1
sortdef clr = {c:nat | c <= 1}
//
datatype
rbt
(a:t@ype, int(*color*), int(*black height*), int(*violation*)) =
| Nil(a, BLK, 0, 0)
| {c,cl,cr:clr}{bh:nat}{v:int | (c == BLK && v == 0) || (c == RED && v == cl+cr)}
  Node(a, c, bh+1-c, v) of
    (int(c), rbt0(a, cl, bh), a, rbt0(a, cr, bh))
where rbt0(a:t@ype, c:int, bh:int) = rbt(a, c, bh, 0)
//
typedef cmp(a:t@ype) = (a, a) -<cloref> int
//
fn{a:t@ype}
fix_left
{cl,cr:clr}{bh:nat}{v:nat}
(
l: rbt(a, cl, bh, v), x: a, r: rbt(a, cr, bh, 0)
) : [c:clr] rbt0(a, c, bh+1) = let
  #define B BLK; #define R RED
in
  case+ l of
  | Node(R, Node(R, t1, p, t2), q, t3) =>
      Node{a}{..}{..}{0}(R, Node{a}{..}{..}{0}(B, t1, p, t2), q, Node{a}{..}{..}{0}(B, t3, x, r))
  | Node(R, t1, p, Node(R, t2, q, t3)) =>
      Node{a}{..}{..}{0}(R, Node{a}{..}{..}{0}(B, t1, p, t2), q, Node{a}{..}{..}{0}(B, t3, x, r))
  | _ =>> Node{a}{..}{..}{0}(B, l, x, r)
end
//
fn{a:t@ype}
fix_right
{cl,cr:clr}{bh:nat}{v:nat}
(
l: rbt(a, cl, bh, 0), x: a, r: rbt(a, cr, bh, v)
) : [c:clr] rbt0(a, c, bh+1) =
  case+ r of
  | Node(RED, Node(RED, t1, p, t2), q, t3) =>
      Node{a}{..}{..}{0}(RED, Node{a}{..}{..}{0}(BLK, l, x, t1), p, Node{a}{..}{..}{0}(BLK, t2, q, t3))
  | Node(RED, t1, p, Node(RED, t2, q, t3)) =>
      Node{a}{..}{..}{0}(RED, Node{a}{..}{..}{0}(BLK, l, x, t1), p, Node{a}{..}{..}{0}(BLK, t2, q, t3))
  | _ =>> Node{a}{..}{..}{0}(BLK, l, x, r)
//
extern
fun{a:t@ype}
insert{c:clr}{bh:nat}
  (t: rbt0(a, c, bh), x0: a, cmp: cmp a): [bh1:nat] rbt0(a, BLK, bh1)
//
implement{a}
insert(t, x0, cmp) = let
//
fun ins
  {c:clr}{bh:nat} .<bh+bh+c>.
(
  t: rbt0(a, c, bh)
) :<cloref1> [c1:clr; v:nat | v <= c] rbt(a, c1, bh, v) =
  case+ t of
  | Node(c, l, x, r) => let
      val sgn = cmp(x0, x)
    in
      if sgn < 0 then let
        val [cl:int, v:int] l = ins(l)
      in
        if c = BLK then fix_left(l, x, r) else Node{a}{..}{..}{cl}(RED, l, x, r)
      end else if sgn > 0 then let
        val [cr:int, v:int] r = ins(r)
      in
        if c = BLK then fix_right(l, x, r) else Node{a}{..}{..}{cr}(RED, l, x, r)
      end else t
    end
  | Nil() => Node{a}{..}{..}{0}(RED, t, x0, t)
//
val t = ins(t)
//
in
  case+ t of Node(RED, l, x, r) => Node{a}{..}{..}{0}(BLK, l, x, r) | _ =>> t
end
//
fun{a:t@ype}
show{c,bh,v:int}(t: rbt(a, c, bh, v)): void =
case+ t of
| Nil() => print '.'
| Node(c, l, x, r) =>
  {
    val () = print_string(if c = RED then "<" else "[")
    val () = (show(l); fprint_val<a>(stdout_ref, x); show(r))
    val () = print_string(if c = RED then ">" else "]")
  }
//
typedef set = [bh:nat] rbt0(int, BLK, bh)
implement main0() = let
  fun loop(i: int, t: set): set =
    if i < 12 then loop(i+1, insert<int>(t, (7*i) % 12, lam(x, y) => compare(x, y))) else t
in
  show<int>(loop(0, Nil)); print_newline()
end
