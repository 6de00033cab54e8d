// The prelude's templates, steered by hooks.
#include "share/atspre_staload.hats"
staload UN = "prelude/SATS/unsafe.sats"
typedef person = '{ name= string, age= int }
fn person(name: string, age: int): person = '{ name= name, age= age }
implement fprint_val<person>(out, p) = fprint!(out, p.name, "(", p.age, ")")
implement gcompare_val_val<person>(p, q) = compare(p.age, q.age)
fun{a:t@ype} permutations(xs: List0(a)): List0_vt(List0(a)) = let
  typedef T = List0(a)
  fun inserts(x: a, ys: T): List0_vt(T) =
    case+ ys of
    | list_nil() => list_vt_sing(list_sing(x))
    | list_cons(y, ys1) => let
        implement list_vt_map$fopr<T><T>(zs) = list_cons(y, zs)
        val zss = inserts(x, ys1)
        val rest = list_vt_map<T><T>(zss)
        val () = list_vt_free<T>(zss)
      in list_vt_cons(list_cons(x, ys), rest) end
  fun each(x: a, yss: List0_vt(T)): List0_vt(T) =
    case+ yss of
    | ~list_vt_nil() => list_vt_nil()
    | ~list_vt_cons(ys, yss) => list_vt_append<T>(inserts(x, ys), each(x, yss))
in
  case+ xs of
  | list_nil() => list_vt_cons{T}(list_nil(), list_vt_nil())
  | list_cons(x, xs) => each(x, permutations<a>(xs))
end
implement main0() = {
  val out = stdout_ref
  val people = $list{person}(person("Ada", 36), person("Bo", 7), person("Cy", 19))
  val sorted = list_mergesort<person>(people)
  val () = (fprintln!(out, sorted); list_vt_free(sorted))
  local
    implement list_filter$pred<person>(p) = p.age >= 18
    implement fprint_list$sep<>(out) = fprint_string(out, " & ")
  in
    val adults = list_vt2t(list_filter<person>(people))
    val () = fprintln!(out, adults)
  end
  var total: int = 0
  val () = list_foreach_env<person><int>(people, total) where {
    implement list_foreach$cont<person><int>(p, env) = env < 40
    implement list_foreach$fwork<person><int>(p, env) = env := env + p.age
  }
  val base = total
  implement list_tabulate$fopr<int>(i) = base + i
  val xs = list_vt2t(list_tabulate<int>(3))
  val xss = permutations<int>(xs)
  implement(env) list_vt_foreach$fwork<List0(int)><env>(xs, env) = fprint!(out, "[", xs, "]")
  val () = (list_vt_foreach<List0(int)>(xss); free(xss); fprint_newline(out))
  implement list_foldleft$fopr<int><int>(r, x) = 100 * r + x
  val () = println!(list_foldleft<int><int>(xs, 0))
  implement intrange_foreach$fwork<void>(i, env) = print(i)
  val _ = intrange_foreach(0, 10)
  val () = println!()
}
