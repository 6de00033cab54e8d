// The rarer parts of the ML library.
#include "share/atspre_staload.hats"
#include "share/atspre_staload_libats_ML.hats"
staload _ = "libats/libc/DATS/stdlib.dats"

implement main0 (argc, argv) = {
  val out = stdout_ref
  val xs = list0_make_intrange(1, 6)
  val () = println!(length(listize_argc_argv(argc, argv)))
  val-~Some_vt(init) = list0_init_opt<int>(xs)
  val-~None_vt() = list0_fset_at_opt<int>(xs, 9, 0)
  var x: int = 0
  val ys = list0_fexch_at_exn<int>(xs, 1, x)
  val () = println!(init, " | ", ys, " | ", x, " | ", mul_int_list0<int>(2, init))
  val () = println!(xs.imapopt(TYPE{int})(lam (i, x) => if i mod 2 = 0 then Some_vt(x * x) else None_vt()))
  val () = println!(list0_imap2<int, int><int>(xs, ys, lam (i, x, y) => 100 * i + x - y))
  val () = println!(list0_tabulate_opt<int>(7, lam i => if i > 4 then Some_vt(i) else None_vt()))
  val () = println!(list0_find_suffix<int>(xs, lam zs => length(zs) <= 2))
  var sign: int
  val () = (list0_foreach2_eq<int, int>(xs, init, lam (x, y) => print(x * y), sign); println!(" ", sign))
  var sign: int
  val all = list0_forall2_eq<int, int>(init, xs, lam (x, y) => x = y, sign)
  val () = println!(all, " ", sign)
  val () = (streamize_list0_suffix<int>(init)).foreach()(lam zs => println!("[", zs, "]"))
  val () = list0_xprod2_iforeach<int, int>(init, list0_pair(7, 8), lam (i, x, j, y) => print!(i, j, x * y, " "))
  val () = print_newline()
  val () = 3 * delay(print("ho"))
  val () = println!(int_foreach_cloptr(3, lam i => print(i)), intrange_rforeach_cloptr(2, 5, lam i => print(i)))
  val linear = list0_vt_reverse(list0_vt_append(g0ofg1($list_vt{int}(1, 2)), list0_vt_sing(3)))
  val linear = g1ofg0_list_vt{int}(linear)
  val () = (list_vt_foreach_cloref<int>(linear, lam x => x := x + 1); println!(linear); free(linear))

  val A = array0_make_list0<int>(xs)
  val () = println!(array0_is_ordered<int>(A, lam (x, y) => x - y), array0_bsearch<int>(A, lam x => 4 - x))
  val () = (array0_exch_at(A, 0, x); array0_subcirculate(A, i2sz(0), i2sz(3)); println!(A, " ", x))
  val M = matrix0_tabulate<int>(i2sz(2), i2sz(2), lam (i, j) => sz2i(i + i + j))
  val N = matrix0_copy<int>(M)
  val () = (N[0, 0] := 5; println!(M, " | ", N))
  val () = println!(matrix0_ifoldleft<int><int>(N, 0, lam (sum, i, j, x) => if i = j then sum + x else sum))

  val queue = qlistref_make_nil{int}()
  val stack = slistref_make_nil{int}()
  val () = (20).foreach()(lam i => (queue.insert(i); stack.insert(i)))
  val () = (15).repeat()(lam () => let
    val-~Some_vt(oldest) = queue.takeout_opt()
    val-~Some_vt(newest) = stack.takeout_opt()
  in
    queue.insert(oldest + newest)
  end)
  val () = println!(length(stack), " ", isneqz(queue), " ", list_vt2t{int}(qlistref_takeout_list<int>(queue)))
  val-~None_vt() = queue.takeout_opt()

  val D = dynarray_make_nil<int>(i2sz(2))
  val () = (5).foreach()(lam i => { val-~None_vt() = D.insend(i) })
  val-~None_vt() = D.insbeg(~1)
  val-~None_vt() = dynarray_insert_at(D, i2sz(3), 33)
  val-~Some_vt(_) = dynarray_insert_at(D, i2sz(30), 33)
  val-~Some_vt(taken) = dynarray_takeout_at(D, i2sz(2))
  val () = (D[i2sz(0)] := taken; fprint_dynarray<int>(out, D); println!(" ", D.size(), " ", D.capacity()))

  val text = strarr_make("hello") + strarr_make(" world")
  val () = println!(text, length(text), text[4], strarr_get_range(text, i2sz(2), i2sz(7)), text < strarr_make("help"))

  var primes = funset_make_list<int>(g0ofg1($list{int}(7, 2, 5, 3, 2)))
  val-~Some_vt(most) = funset_takeoutmax_opt(primes)
  val-~Some_vt(least) = funset_getmin_opt(primes)
  val () = (fprint_funset<int>(out, primes); println!(" ", most, least, funset_compare(primes, funset_sing<int>(4))))
  val sets = funset_make_module<int>() : set_modtype(int)
  val () = println!(sets.listize(sets.union(primes, sets.sing(4))))
  var ages = funmap_nil{string, int}()
  val-~None_vt() = funmap_insert(ages, "bo", 3)
  val-~None_vt() = funmap_insert(ages, "al", 4)
  val maps = funmap_make_module<string, int>()
  val () = println!(length(maps.listize(ages)), " ", maps.remove(ages, "bo"), size(ages))

  val () = (setenv_exn("DATSC_PROBE", "1", 0); setenv_exn("DATSC_PROBE", "2", 0))
  val () = println!(getenv_exn("DATSC_PROBE"), iseqz(getenv_opt("DATSC_NO_SUCH")))
  val file = fileref_open_exn("words.txt", file_mode_w)
  val () = (fprintln!(file, "one two\nthree"); fileref_close(file))
  val-~Some_vt(words) = streamize_filename_word("words.txt")
  val-~Some_vt(lines) = filename_get_lines_stringlst_opt("words.txt")
  val-~None_vt() = streamize_filename_line("no/such")
  val () = println!(stream2list0_vt<string>(words), " | ", lines)
}
