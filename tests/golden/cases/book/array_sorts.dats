// Sorting and searching in arrays, with every index proved.
#include "share/atspre_staload.hats"
fun{a:t@ype}
insertion{n:int}(A: arrayref(a, n), n: int(n), cmp: (a, a) -> int): void = let
  prval () = lemma_arrayref_param(A)
  fun ins{i:int | ~1 <= i; i < n-1} .<i+1>. (x: a, i: int i):<cloref1> void =
    if i >= 0 then
      (if cmp(x, A[i]) < 0 then (A[i+1] := A[i]; ins(x, i-1)) else A[i+1] := x)
    else A[0] := x
  var i: int
in
  for* {i:pos} (i: int i) => (i := 1; i < n; i := i+1) ins(A[i], i-1)
end
fun{a:t@ype}
quick{n:nat}(A: arrayref(a, n), n: size_t n): void = let
  macdef swap(i, j) = let val t = A[,(i)] in A[,(i)] := A[,(j)]; A[,(j)] := t end
  fun part{l,i,j,r:nat | l <= i; i <= j; j <= r; r < n} .<r-j>.
    (i: int i, j: int j, r: int r): intBtwe(l, r) =
    if j < r then
      if gcompare_val_val<a>(A[j], A[r]) < 0
        then (swap(i, j); part{l,i+1,j+1,r}(i+1, j+1, r)) else part{l,i,j+1,r}(i, j+1, r)
    else (swap(i, r); i)
  fun sort{l,r:nat | l <= r; r <= n} .<r-l>. (l: int l, r: int r): void =
    if l + 1 < r then let
      val p = part{l,l,l,r-1}(l, l, r-1)
    in sort(l, p); sort(p+1, r) end
in sort(0, sz2i(n)) end
fun{a:t@ype}
bsearch{n:nat}(A: arrayref(a, n), n: int n, x0: a): intBtw(~1, n) = let
  fun loop{l,u:int | 0 <= l; l <= u+1; u+1 <= n} .<u-l+1>. (l: int l, u: int u): intBtw(~1, n) =
    if l <= u then let
      val m = l + half(u-l)
    in
      if ggte_val_val<a>(x0, A[m]) then loop(m+1, u) else loop(l, m-1)
    end else u
in loop(0, n-1) end
fun sum(A: arrszref(double)): double = let
  val n = A.size()
  fun loop(i: size_t, r: double): double = if i < n then loop(succ(i), r + A[i]) else r
in loop(i2sz(0), 0.0) end
implement main0() = {
  val out = stdout_ref
  val A = (arrayref)$arrpsz{int}(5, 2, 8, 1, 9, 3)
  val () = insertion<int>(A, 6, lam(x, y) => compare(y, x))
  val () = (fprint_arrayref(out, A, i2sz(6)); fprint_newline(out))
  implement array_tabulate$fopr<int>(i) = (sz2i(i) * 37 + 11) mod 50
  val asz = i2sz(12)
  val B = arrayref_tabulate<int>(asz)
  val () = quick<int>(B, asz)
  val () = (fprint(out, B, asz); fprint_newline(out))
  val () = println!(bsearch<int>(B, 12, 22), " ", sum((arrszref)$arrpsz{double}(0.5, 1.5)))
  val M = matrixref_make_elt<int>(i2sz(3), i2sz(3), 0)
  var i: int and j: int
  val () = for* (i: natLte(3), j: int?) => (i := 0; i < 3; i := i+1)
    for* (j: natLte(3)) => (j := 0; j < 3; j := j+1) M[i,3,j] := i * j
  val () = println!(M[2,3,2])
  val one = (arrszref)$arrpsz{int}(1)
  val () = try ignoret(one[3]) with ~ArraySubscriptExn() => println!("out")
}
