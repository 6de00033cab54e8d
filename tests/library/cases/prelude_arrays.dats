// Searching, linear matrices, and the rarer operations on arrays and strings.
#include "share/atspre_staload.hats"
staload UN = "prelude/SATS/unsafe.sats"

implement main0 (argc, argv) = {
  val out = stdout_ref
  val n = i2sz(6)
  val A = (arrayref)$arrpsz{int}(1, 3, 3, 5, 8, 13)
  fun position (key: int): size_t = let
    implement array_bsearch$ford<int> (x) = compare(key, x)
  in
    arrayref_bsearch<int>(A, n)
  end
  val () = println!(position(0), position(1), position(3), position(4), position(13), position(14))
  val () = println!(arrayref_is_ordered<int>(A, n))
  val () = (arrayref_subcirculate(A, i2sz(1), i2sz(4)); fprint(out, A, n); print_newline())
  val () = (arrayref_subcirculate(A, i2sz(5), i2sz(2)); fprint(out, A, n); print_newline())
  val () = println!(arrayref_is_ordered<int>(A, n))
  val () = (gprint_arrayref<int>(A, n); print_newline())

  val B = arrayptr_make_uninitized<int>(n)
  implement array_initize$init<int> (i, x) = x := sz2i(i * i)
  val () = arrayptr_initize<int>(B, n)
  val () = (fprint(out, B, n); print_newline())
  val squares = arrayptr_imake_list<int>(B, n)
  val () = (println!(squares); free(squares); arrayptr_free(B))
  val C = arrayptr_make_subarray<int>(A, i2sz(2), i2sz(3))
  val () = (fprint(out, C, i2sz(3)); print_newline(); free(C))
  var size: size_t
  val D = arrpsz_get_ptrsize($arrpsz{string}("x", "y"), size)
  val () = (fprint(out, D, size, "+"); print_newline(); free(D))

  val (rows, columns) = (i2sz(2), i2sz(3))
  implement matrix_tabulate$fopr<int> (i, j) = sz2i(10 * i + j)
  val M = matrixptr_tabulate<int>(rows, columns)
  val one = M[0, 3, 1]
  val () = M[1, 3, 2] := one - 5
  var x: int = 77
  val () = matrixptr_exch_at(M, 1, 3, 0, x)
  val () = (fprint(out, M, rows, columns); println!(" ", x))
  val M = matrixptr_refize(M)
  val () = println!(list_vt2t(stream2list_vt(streamize_matrixref_col_elt(M, rows, columns))))
  val N = matrixref_copy(M, rows, columns)
  val () = (N[0, 3, 0] := 9; fprint(out, N, rows, columns, " ", "/"); println!(M[0, 3, 0]))
  val () = matrixptr_free(N)

  val () = println!(strspn("123abc", "0123456789"), strcspn("hello, world", " ,"), strcspn("ab", "z"))
  val () = println!(strintcmp("abc", 4), strlencmp("abc", "x"), string_nlength("hello", i2sz(3)))
  val () = println!(string_fset_at("cat", i2sz(1), 'u'), string_char("zebra"))
  val joined = stringarr_concat((arrayref)$arrpsz{string}("a", "bc"), i2sz(2))
  val other = string0_copy("abd")
  val () = println!(joined < other, joined <> other)
  val both = strptrlst_concat(list_vt_pair(joined, other))
  val () = (println!(both); free(both))
  val () = println!(length(stropt_some("four")), stropt_length(stropt_none()))
  implement string_iforall$pred<> (i, c) = c - 'a' = i
  val () = println!(string_iforall("abc"), string_iforall("abd"))
  val () = println!(filename_test_ext("a/b.dats", "dats"), filename_test_base("a/b.c", "b"))
  val () = println!(test_file_isdir("."), test_file_isreg("."), test_file_isdir("no/such"))
  val r = ref<int>(4)
  val () = (ref_app_fun{int}(r, lam x => x := x + 1); println!(!r))
  val _ = showtype(r)
  val () = println!((if argc > 5 then exitloc(1) else argc): int)
}
