// A linear search tree that is changed in place.
#include "share/atspre_staload.hats"
dataviewtype bst(a:t@ype+, int) =
| {l,r:nat} Br(a, 1+l+r) of (int(1+l+r), a, bst(a, l), bst(a, r))
| Lf(a, 0) of ()
viewtypedef bst(a:t@ype) = [n:nat] bst(a, n)
typedef cmp(a:t@ype) = (a, a) -<cloref1> int
fn{a:t@ype} size{n:int}(t: !bst(a, n)): int(n) =
  case+ t of Br(n, _, _, _) => n | Lf() => 0
fun{a:t@ype} drop{n:nat} .<n>. (t: bst(a, n)): void =
  case+ t of ~Br(_, _, l, r) => (drop l; drop r) | ~Lf() => ()
fun{a:t@ype} insert{n:nat} .<n>.
  (t: &bst(a, n) >> bst(a, n+i), x0: a, cmp: cmp(a)): #[i:nat2] int(i) =
  case+ t of
  | @Br(n, x, l, r) => let
      val sgn = cmp(x0, x)
    in
      if sgn < 0 then let
        val i = insert<a>(l, x0, cmp); val () = n := n + i
      in fold@(t); i end
      else if sgn > 0 then let
        val i = insert<a>(r, x0, cmp); val () = n := n + i
        prval () = fold@(t)
      in i end
      else (fold@(t); 0)
    end
  | ~Lf() => (t := Br{a}(1, x0, Lf, Lf); 1)
fn{a:t@ype} rotate{n:nat}(t: &bst(a, n) >> _): void =
  case+ t of
  | @Br(n, _, l, r) =>
    if size(l) > 0 then let
      val l_ = l
      val+@Br(m, _, ll, lr) = l_
      val total = n
      val () = n := 1 + size(lr) + size(r)
      val () = l := lr
      prval () = fold@(t)
      val () = lr := t
      val () = m := total
      prval () = fold@(l_)
    in t := l_ end
    else fold@(t)
  | Lf() => ()
fun{a:t@ype} take_min{n:pos} .<n>. (t: &bst(a, n) >> bst(a, n-1)): a = let
  val+@Br(n, x, l, r) = t
in
  case+ l of
  | Br _ => let val y = take_min<a>(l) in n := n - 1; fold@(t); y end
  | ~Lf() => let val y = x and r_ = r in free@{a}{0,0}(t); t := r_; y end
end
fun{a:t@ype} find{n:nat}(t: !bst(a, n), p: &(a) -<clo1> int, res: &a? >> opt(a, b)): #[b:bool] bool(b) =
  case+ t of
  | Br(_, x, l, r) => let val s = p(x) in
      if s < 0 then find(l, p, res) else if s > 0 then find(r, p, res)
      else let val () = res := x; prval () = opt_some{a}(res) in true end
    end
  | Lf() => let prval () = opt_none{a}(res) in false end
fun show{n:nat}(t: !bst(int, n)): void =
  case+ t of Lf() => () | Br(_, x, l, r) => (print "("; show l; print x; show r; print ")")
implement main0() = {
  var t: bst(int) = Lf()
  val cmp = lam(x: int, y: int): int =<cloref1> compare(x, y)
  fun fill(t: &bst(int) >> _, i: int): void =
    if i < 9 then (ignoret(insert<int>(t, (5 * i + 4) % 7, cmp)); fill(t, i+1))
  val () = fill(t, 0)
  val () = (show t; rotate(t); print " "; show t; print_newline())
  val () = assertloc(size(t) >= 2)
  val () = println!(take_min<int>(t))
  val key = 5
  var p = lam@(x: int): int =<clo1> key - x
  var res: int?
  val found = find<int>(t, p, res)
  val () =
    if found then let prval () = opt_unsome{int}(res) in println!("found ", res) end
    else let prval () = opt_unnone{int}(res) in println!("missing") end
  val () = drop(t)
}
