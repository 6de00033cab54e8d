// The game of life and an edit distance, on matrices.
#include "share/atspre_staload.hats"
#include "share/atspre_staload_libats_ML.hats"
#define ROWS 5
#define COLS 6
typedef world = matrixref(bool, ROWS, COLS)
typedef row = natLt(ROWS) and col = natLt(COLS)
fn world(): world = matrixref_make_elt<bool>(i2sz(ROWS), i2sz(COLS), false)
fn alive(w: world, i: int, j: int): int = let
  val i = g1ofg0(i) and j = g1ofg0(j)
in
  if (i >= 0) * (i < ROWS) * (j >= 0) * (j < COLS) then bool2int(w[i, COLS, j]) else 0
end
fun cells(f: (row, col) -<cloref1> void): void = let
  fun outer(i: natLte(ROWS)): void = if i < ROWS then inner(i, 0)
  and inner(i: row, j: natLte(COLS)): void =
    if j < COLS then (f(i, j); inner(i, j+1)) else outer(i+1)
in outer(0) end
fn step(w: world): world = next where {
  val next = world()
  val () = cells(lam(i, j) => let
    val n = int_foldleft_cloref<int>(9, ~alive(w, i, j), lam(n, k) => n + alive(w, i + k/3 - 1, j + k%3 - 1))
  in
    next[i, COLS, j] := ((case+ n of 3 => true | 2 => w[i, COLS, j] | _ => false): bool)
  end)
}
fn show(w: world): void =
  cells(lam(i, j) => (print_char(if w[i, COLS, j] then '#' else '.'); if j+1 = COLS then print '\n'))
fun edits{m,n:nat}(a: string(m), b: string(n)): int = let
  val m = sz2i(length(a)) and n = sz2i(length(b))
  val memo = mtrxszref_make_elt<int>(i2sz(m+1), i2sz(n+1), ~1)
  fun cost{i,j:nat | i <= m; j <= n} .<i+j>. (i: int i, j: int j): int =
    if i = 0 then j else if j = 0 then i
    else if memo[i,j] >= 0 then memo[i,j]
    else d where {
      val swap = (if a[i-1] = b[j-1] then 0 else 1): int
      val d = min(cost(i-1, j-1) + swap, 1 + min(cost(i-1, j), cost(i, j-1)))
      val () = memo[i,j] := d
    }
in cost(m, n) end
implement main0() = {
  val w = world()
  macdef put(i, j) = w[,(i), COLS, ,(j)] := true
  val () = (put(0, 1); put(1, 2); put(2, 0); put(2, 1); put(2, 2))
  val () = show(step(step(step(step(w)))))
  val () = println!(edits("kitten", "sitting"))
}
