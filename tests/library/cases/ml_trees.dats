// The ML library's maps and sets.
#include "share/atspre_staload.hats"
#include "share/atspre_staload_libats_ML.hats"

fun fill (tree: &map(int, int) >> _, i: int, n: int): void =
  if i < n then (option_vt_free(funmap_insert(tree, i * 37 mod 101, i)); fill(tree, i + 1, n))

fun thin (tree: &map(int, int) >> _, key: int): void =
  if key < 101 then (ignoret(key mod 9 = 0 || funmap_remove(tree, key)); thin(tree, key + 1))

fn maps (): void = {
  var tree = funmap_nil{int, int}()
  val () = (fill(tree, 0, 150); println! (size(tree), iseqz(tree)); thin(tree, 0))
  val () = (fprint_funmap<int, int>(stdout_ref, tree); print_newline())
  val () = println! (option_vt2t(funmap_insert<int, int>(tree, 9, 0)))
  val () = println! (option_vt2t(funmap_takeout<int, int>(tree, 9)))
  val () = println! (option_vt2t(funmap_search<int, int>(tree, 9)))
}

fn show (xs: set(int)): void = println! (funset_listize<int>(xs))

fn sets (): void = {
  var xs = funset_make_list<int>(list0_tuple<int>(3, 1, 4, 1, 5))
  val ys = funset_make_list<int>(list0_tuple<int>(9, 2, 5, 3))
  val () = println! (funset_insert<int>(xs, 4), funset_insert<int>(xs, 7))
  val () = println! (funset_remove<int>(xs, 1), funset_remove<int>(xs, 1), funset_size<int>(xs))
  val () = (show(funset_union<int>(xs, ys)); show(funset_intersect<int>(xs, ys)))
  val () = (show(funset_differ<int>(xs, ys)); show(funset_symdiff<int>(xs, ys)))
  val () = println! (funset_is_subset<int>(funset_sing<int>(9), ys), funset_equal<int>(xs, ys))
  val () = (fprint_funset<int>(stdout_ref, ys); print_newline())
}

implement main0 () = (maps(); sets())
