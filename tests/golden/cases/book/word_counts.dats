// Counting words with a list of references and a hash table.
#include "share/atspre_staload.hats"
#include "share/atspre_staload_libats_ML.hats"
datatype assoc(k:t@ype, v:t@ype) =
  | Empty of ()
  | Entry of (k, ref(v), assoc(k, v))
extern fun{k:t@ype} key_equal(k, k): bool
implement{k} key_equal = geq_val_val<k>
fun{k,v:t@ype}
lookup(m: assoc(k, v), k0: k): Option_vt(ref(v)) =
  case+ m of
  | Empty() => None_vt(*void*)
  | Entry(k, r, m) => if key_equal<k>(k0, k) then Some_vt(r) else lookup<k,v>(m, k0)
fun split(cs: list0(char)): list0(string) = let
  fun word(cs: list0(char), w: list0(char)): (list0(char), list0(char)) =
    case+ cs of
    | cons0(c, cs) when isalpha(c) => word(cs, cons0(tolower(c), w))
    | _ => (list0_reverse(w), cs)
in
  case+ word(cs, nil0) of
  | @(nil0(), nil0()) => nil0()
  | @(nil0(), cons0(_, cs)) => split(cs)
  | @(w, cs) => cons0(string_implode(w), split(cs))
end
typedef item = @(string, int)
implement main0() = {
  val text = "the cat and the hat; " + "The bat, and a cat."
  val counts =
  (split(string_explode(text))).foldleft(TYPE{assoc(string, int)})
  ( Empty()
  , lam(m, w) =>
    case+ lookup<string,int>(m, w) of
    | ~Some_vt(r) => (r[] := r[] + 1; m)
    | ~None_vt() => Entry(w, ref<int>(1), m))
  val items = (fix go(m: assoc(string, int)): list0(item) =>
    case+ m of Empty() => nil0() | Entry(w, r, m) => cons0(@(w, !r), go(m)))(counts)
  val items = list0_mergesort<item>(items, lam(x, y) =>
    let val sgn = compare(y.1, x.1) in if sgn != 0 then sgn else compare(x.0, y.0) end)
  val () = items.foreach()(lam(x) => println!(x.0, "\t", x.1))
  val H = hashtbl_make_nil<string,int>(i2sz(16))
  val () = items.foreach()(lam(x) => { val-~None_vt() = hashtbl_insert(H, x.0, x.1) })
  val-~Some_vt(n) = hashtbl_search(H, "cat")
  val () = println!(n, " of ", hashtbl_get_size(H))
}
