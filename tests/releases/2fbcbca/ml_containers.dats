// The ML library's strings, arrays, matrices and hash tables.
#include "share/atspre_staload.hats"
#include "share/atspre_staload_libats_ML.hats"

fn strings (word: string): void = {
  val () = println! (word + "-" + itoa(42), " ", 2 * word, " ", string_append3(word, "+", word))
  val () = println! (string_implode(list0_reverse(string_explode(word))), string_sing('!'))
  val () = println! (string_make_substring(word, i2sz(1), i2sz(99)),
    string_make_prefix(word, i2sz(2)))
  val () = println! (string_is_prefix("le", word), string_is_suffix("le", word),
    string_is_empty(word))
  val () = println! (stringlst_concat(list0_pair(word, "s")), string_find_index(word, 'm'))
  val () = word.iforeach()(lam (i, c) => print! (i, c))
  val () = println! (word.exists()(lam c => c = 'm'), word.forall()(lam c => c = 'm'))
  val () = println! (word.foldleft(TYPE{int})(0, lam (sum, c) => sum + (c - 'a')))
  val () = println! (word.list0_map(TYPE{char})(lam c => toupper(c)))
  val () = println! (string_tabulate(i2sz(3), lam _ => '='))
}

fn arrays (): void = {
  val xs = array0_make_list0<int>(list0_tuple<int>(3, 1, 4, 1, 5))
  val ys = array0_copy<int>(xs)
  val () = (ys[0] := 9; ys.foreach()(lam x => x := x + 1))
  val () = println! (xs + ys, "|", xs.size(), ys.length(), "|", xs.map(TYPE{int})(lam x => x * x))
  val () = xs.iforeach()(lam (i, x) => print! (i, ":", x, " "))
  val () = (xs.rforeach()(lam x => print(x)); print_newline())
  val () = println! (xs.foldleft(TYPE{int})(0, lam (sum, x) => 10 * sum + x))
  val () = println! (xs.foldright(TYPE{int})(lam (x, sum) => 10 * sum + x, 0))
  val () = println! (xs.exists()(lam x => x > 4), xs.forall()(lam x => x > 1))
  val () = println! (array0_find_exn<int>(xs, lam x => x = 4))
  val () = (array0_quicksort<int>(xs, lam (x, y) => compare(y, x)); println! (xs))
  val () = println! (array0_tabulate<int>(i2sz(3), lam i => sz2i(i)), array0_make_elt<char>(2, 'x'))
  val () = println! (array0_make_subarray<int>(ys, i2sz(3), i2sz(9)))
  val () = try println! (xs[~1]) with ~ArraySubscriptExn() => println! ("out of range")
  val grid = matrix0_make_elt<int>(2, 3, 1)
  val () = matrix0_iforeach<int>(grid, lam (i, j, x) => x := sz2i(i + j))
  val () = println! (grid, " ", grid[1, 2],
    matrix0_foldleft<int><int>(grid, 0, lam (s, x) => s + x))
}

fn tables (): void = {
  val squares = hashtbl_make_nil<int, int>(i2sz(2))
  val () = (24).foreach()(lam i => option_vt_free(hashtbl_insert(squares, i - 4, i * i)))
  val () = println! (option_vt2t(hashtbl_insert(squares, 3, 0)), hashtbl_remove(squares, 5))
  val () = println! (option_vt2t(hashtbl_search(squares, 3)),
    option_vt2t(hashtbl_search(squares, 5)))
  val () = println! (option_vt2t(hashtbl_takeout(squares, 6)), size(squares), " ",
    capacity(squares))
  val () = hashtbl_foreach_cloref<int, int>(squares, lam (key, item) => item := item + key)
  val () = (fprint(stdout_ref, squares); print_newline())
  val () = (18).foreach()(lam i => ignoret(hashtbl_remove(squares, i)))
  val () = println! (hashtbl_listize1(squares), " ", capacity(squares))
  val words = hashtbl_make_nil<string, int>(i2sz(8))
  val () = list0_foreach<string>(list0_tuple<string>("one", "two", "three", "naïve", "", "six"),
    lam word => hashtbl_insert_any(words, word, sz2i(length(word))))
  val () = (fprint_hashtbl_sep_mapto(stdout_ref, words, " ", "="); print_newline())
  val () = println! (length(hashtbl_takeout_all(words)), size(words))
}

implement main0 () = (strings("lemon"); arrays(); tables())
