// The ML library: counts N numbers in a hash table, and gives the count of the first.

#include "share/atspre_staload_libats_ML.hats"

fn run (n: int): void = let
  val counts = hashtbl_make_nil<int, int>(i2sz(1024))
  fn count_of (key: int): int =
    case+ hashtbl_search<int, int>(counts, key) of ~Some_vt(count) => count | ~None_vt() => 0
  val () = n.foreach()(lam i => let
    val key = i * i % 1009
  in
    option_vt_free(hashtbl_insert<int, int>(counts, key, count_of(key) + 1))
  end)
in
  println!(count_of(0))
end

implement main0 (argc, argv) = if argc >= 2 then run(g0string2int(argv[1]))
