// Flat arrays in variables, passed by reference.
#include "share/atspre_staload.hats"

#define N 8
typedef digits = @[int][10]
typedef point = @{x= int, y= int}

fun{a:t@ype}
reverse{n:nat}
  (A: &(@[a][n]) >> _, n: int n): void = let
  fun loop {i,j:int | 0 <= i; j < n}
    (A: &(@[a][n]) >> _, i: int i, j: int j): void =
    if i < j then let
      val x = A.[i]
    in
      A.[i] := A.[j]; A[j] := x; loop (A, i+1, j-1)
    end
in
  loop (A, 0, n-1)
end

fun total {n,i:nat | i <= n} .<i>.
  (A: &array(int, n), i: int i):<> int =
  if i > 0 then A[i-1] + total (A, i-1) else 0

fun tally (A: &digits, n: Nat): void =
  if n > 0 then let
    val d = nmod (n, 10)
  in
    A[d] := A[d] + 1; tally (A, ndiv (n, 10))
  end

fun first_even {n:nat} (A: &(@[int][n]), n: int n): int = let
  var i: Nat = 0
  var found: int = ~1
in
  while (i < n) (if i < n then (if found < 0 && A[i] mod 2 = 0 then found := A[i]); i := i + 1);
  found
end

implement main0 () = {
  val out = stdout_ref
  var A = @[int](5, 3, 8, 1)
  val () = reverse<int> (A, 4)
  val () = (fprint_array (out, A, i2sz(4)); println! (" sum ", total (A, 4)))
  val () = println! (first_even (A, 4))
  val () = array_interchange<int> (A, i2sz(0), i2sz(3))
  val () = array_quicksort<int> (A, i2sz(4))
  val () = (fprint_array_sep<int> (out, A, i2sz(4), "<"); println! ())
  var counts = @[int][10](0)
  val () = tally (counts, 1223334)
  val () = (fprint_array (out, counts, i2sz(10)); println! ())
  var padded = @[char][5]('a', 'b')
  val () = (fprint_array (out, padded, i2sz(5)); println! ())
  var squares = @[int][N]()
  implement array_initize$init<int> (i, x) = x := sz2i(i) * sz2i(i)
  val () = array_initize<int> (squares, i2sz(N))
  var sum: int = 0
  implement array_foreach$fwork<int><int> (x, env) = (env := env + x; x := x + 1)
  val _ = array_foreach_env<int><int> (squares, i2sz(N), sum)
  val () = println! (sum, " ", squares[7])
  var halves: @[double][2]
  val () = array_initize_elt<double> (halves, i2sz(2), 0.5)
  val () = println! (halves[0] + halves[1])
  var points = @[point][2](@{x= 1, y= 2})
  val () = points.[1].x := 7
  val () = println! (points[0].x, " ", points[1].x)
  val xs = array2list (A, i2sz(4))
  val () = (println! (xs); free (xs))
  prval u = unit_v ()
  prval unit_v () = u
}
