// Theorems on the sizes and heights of static trees.
#include "share/atspre_staload.hats"
datasort tree = leaf of () | node of (tree, tree)
datasort ilist = inil | icons of (int, ilist)
dataprop SIZE(tree, int) =
| SIZE0(leaf(), 0) of ()
| {l,r:tree}{a,b:nat} SIZE1(node(l, r), 1+a+b) of (SIZE(l, a), SIZE(r, b))
dataprop HEIGHT(tree, int) =
| HEIGHT0(leaf, 0)
| {l,r:tree}{a,b:nat} HEIGHT1(node(l, r), 1+max(a,b)) of (HEIGHT(l, a), HEIGHT(r, b))
dataprop MIRROR(tree, tree) =
| M0(leaf, leaf)
| {l,r,l2,r2:tree} M1(node(l, r), node(r2, l2)) of (MIRROR(l, l2), MIRROR(r, r2))
dataprop TWO(int, int) = TWO0(0, 1) | {n:nat}{p:int} TWO1(n+1, 2*p) of TWO(n, p)
dataprop SAME(tree, tree) = {t:tree} SAME(t, t)
prfun size_total{t:tree} .<t>. (): [n:nat] SIZE(t, n) =
  scase t of
  | leaf() => SIZE0()
  | node(l, r) => SIZE1(size_total{l}(), size_total{r}())
prfun two_total{n:nat} .<n>. (): [p:pos] TWO(n, p) =
  sif n == 0 then TWO0() else TWO1(two_total{n-1}())
prfun two_mono{m,n:nat | m <= n}{p,q:int} .<n>. (a: TWO(m, p), b: TWO(n, q)): [0 < p; p <= q] void =
  case+ b of
  | TWO0() => let prval TWO0() = a in () end
  | TWO1(b1) =>
    sif m < n then two_mono(a, b1) else let prval TWO1(a1) = a in two_mono(a1, b1) end
prfun bound{t:tree}{s,h,p:int} .<t>.
  (s: SIZE(t, s), h: HEIGHT(t, h), p: TWO(h, p)): [s < p] void =
  case+ s of
  | SIZE0() => let prval HEIGHT0() = h; prval TWO0() = p in end
  | SIZE1(sl, sr) => let
      prval HEIGHT1{l,r}{a,b}(hl, hr) = h
      prval TWO1(p1) = p
      prval pl = two_total{a}() and pr = two_total{b}()
      prval () = bound(sl, hl, pl)
      prval () = bound(sr, hr, pr)
      prval () = two_mono(pl, p1) and () = two_mono(pr, p1)
    in (*nothing*) end
prfun back{a,b,c:tree} .<a>. (x: MIRROR(a, b), y: MIRROR(b, c)): SAME(a, c) =
  case+ x of
  | M0() => let prval M0() = y in SAME() end
  | M1(x1, x2) => let
      prval M1(y2, y1) = y
      prval SAME() = back(x1, y1)
      prval SAME() = back(x2, y2)
    in SAME() end
datatype shape(tree) = Leaf(leaf) | {l,r:tree} Node(node(l, r)) of (shape l, shape r)
fun count{t:tree} .<t>. (x: shape(t)):<> [n:nat] (SIZE(t, n) | int n) =
  case+ x of
  | Leaf() => (SIZE0 | 0)
  | Node(l, r) => let
      val (pl | a) = count l and (pr | b) = count r
    in (SIZE1(pl, pr) | 1+a+b) end
fun flip{t:tree} .<t>. (x: shape t):<> [u:tree] (MIRROR(t, u) | shape u) =
  case+ x of
  | Leaf() => (M0() | Leaf())
  | Node(l, r) => let
      val (p | l) = flip(l); val (q | r) = flip(r)
    in (M1(p, q) | Node(r, l)) end
fn flip2{t:tree}(x: shape t): shape t = let
  val (p | y) = flip x
  val (q | z) = flip y
  prval SAME() = back(p, q)
in z end
implement main0() = let
  val (_ | n) = count(flip2(Node(Node(Leaf, Leaf), Node(Leaf, Node(Leaf, Leaf)))))
in println!("size = ", n) end
