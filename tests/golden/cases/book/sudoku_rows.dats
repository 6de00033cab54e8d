// Backtracking on an abstract grid with overloaded brackets.
#include "share/atspre_staload.hats"
#include "share/atspre_staload_libats_ML.hats"
#define N 4
abstype grid = ptr
extern fun grid_make(): grid
extern fun grid_get(grid, int, int): int
extern fun grid_set(grid, int, int, int): void
overload [] with grid_get
overload [] with grid_set
local
assume grid = mtrxszref(int)
in
implement grid_make() = mtrxszref_make_elt<int>(i2sz(N), i2sz(N), 0)
implement grid_get(g, i, j) = mtrxszref_get_at_int<int>(g, i, j)
implement grid_set(g, i, j, x) = mtrxszref_set_at_int<int>(g, i, j, x)
end
exception Solved of ()
fun fits(g: grid, i: int, j: int, x: int): bool =
  (N).forall()
  (lam(k) => g[i,k] != x && g[k,j] != x && g[i/2*2 + k/2, j/2*2 + k%2] != x)
fun fill(g: grid, at: int): void = let
  val i = at / N and j = at % N
in
  ifcase
  | at = N*N => $raise Solved()
  | g[i,j] > 0 => fill(g, at+1)
  | _(*empty*) =>
    int_foreach_cloref
    ( N
    , lam(x) =>
      if fits(g, i, j, x+1) then (g[i,j] := x+1; fill(g, at+1); g[i,j] := 0))
end
implement main0() = let
  val g = grid_make()
  val () = g[0,1] := 4 and () = g[3,3] := 1
in
  try fill(g, 0) with
  | ~Solved() =>
    int2_foreach_cloref(N, N, lam(i, j) => (print(g[i,j]); if j = N-1 then println!()))
end
