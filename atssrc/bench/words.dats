// A hash table with string keys: counts N words out of 5,000, and folds over the counts.

#include "share/atspre_staload_libats_ML.hats"

fn run (n: int): void = let
  val words = array0_tabulate<string>(i2sz(5000), lam i => "word" + tostring_uint(i))
  val counts = hashtbl_make_nil<string, int>(i2sz(16))
  fn count (word: string): void =
    case+ hashtbl_search<string, int>(counts, word) of
    | ~Some_vt(k) => option_vt_free(hashtbl_insert<string, int>(counts, word, k + 1))
    | ~None_vt() => hashtbl_insert_any<string, int>(counts, word, 1)
  val () = n.foreach()(lam i => count(words[i * i % 5000]))
  val entries = hashtbl_listize1<string, int>(counts)
in
  println!(list0_foldleft<int><@(string, int)>(entries, 0, lam (sum, x) => sum + x.1 * x.1))
end

implement main0 (argc, argv) = if argc >= 2 then run(g0string2int(argv[1]))
