// Shortest paths, with a leftist heap that is passed by reference.
#include "share/atspre_staload.hats"
#include "share/atspre_staload_libats_ML.hats"
datatype heap(a:t@ype+) = Leaf | Heap of (int, a, heap(a), heap(a))
extern fun{a:t@ype} heap$before(a, a): bool
fn{a:t@ype} rank(h: heap(a)): int = case+ h of Leaf() => 0 | Heap(r, _, _, _) => r
fun{a:t@ype} meld(h1: heap(INV(a)), h2: heap(a)): heap(a) =
  case+ (h1, h2) of
  | (Leaf(), h) => h
  | (h, Leaf()) => h
  | (Heap(_, x, l, r), Heap(_, y, _, _)) =>
    if heap$before<a>(y, x) then meld<a>(h2, h1) else let
      val r = meld<a>(r, h2)
    in
      if rank(l) >= rank(r) then Heap(rank(r)+1, x, l, r) else Heap(rank(l)+1, x, r, l)
    end
fn{a:t@ype} push(h: &heap(a) >> _, x: a): void = h := meld<a>(h, Heap(1, x, Leaf, Leaf))
fn{a:t@ype} pop(h: &heap(a) >> _, res: &a? >> opt(a, b)): #[b:bool] bool(b) =
  case+ h of
  | Leaf() => let prval () = opt_none{a}(res) in false end
  | Heap(_, x, l, r) => let
      val () = h := meld<a>(l, r)
      val () = res := x
      prval () = opt_some{a}(res)
    in true end
typedef edge = '{ target= int, cost= int }
typedef visit = @(int, int)
fun distances(G: array0(list0(edge)), start: int): array0(int) = dist where {
  val dist = array0_make_elt<int>(G.size(), ~1)
  implement heap$before<visit>(a, b) = a.0 < b.0
  fun loop(h: &heap(visit) >> _): void = let
    var v: visit?
  in
    if pop<visit>(h, v) then let
      prval () = opt_unsome{visit}(v)
      val (d, u) = v
      fun relax(h: &heap(visit) >> _, es: list0(edge)): void =
        case+ es of
        | nil0() => ()
        | cons0('{ target= t, cost= c }, es) => (push<visit>(h, (d + c, t)); relax(h, es))
    in
      if dist[u] < 0 then (dist[u] := d; relax(h, G[u]));
      loop(h)
    end else { prval () = opt_unnone{visit}(v) }
  end
  var h: heap(visit) = Leaf()
  val () = push<visit>(h, (0, start))
  val () = loop(h)
}
implement main0() = {
  val G = array0_make_elt<list0(edge)>(6, nil0())
  fn link(u: int, v: int, c: int):<cloref1> void = G[u] := cons0('{ target= v, cost= c }, G[u])
  val () = (link(0, 1, 7); link(0, 2, 9); link(0, 4, 14); link(1, 3, 15); link(2, 3, 11); link(2, 4, 2))
  val () = (distances(G, 0)).iforeach()(lam(i, d) => println!(i, ": ", d))
}
