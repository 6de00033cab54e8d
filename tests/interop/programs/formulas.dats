// Indices in every place where a monitor's plan reads one.
datasession sums(n: int) among a, b =
  ( {k: int | k > n || k == ~2} a -> b: above(int(k), int(k + n)) :: sums(k - 1)
  | {k: int | k != 0; 6 / k > n} a -> b: part(int(k), uint) :: sums(n)
  | {t: bool} {k: nat | t || k == n} a -> b: text(bool(t), string(k)) :: sums(n * k)
  | a -> b: small(intBtw(0, 3), int(n)) :: sums(n)
  | {k: int} a -> b: twice(int(2 * k), int) :: sums(k) )

fn start (): chrole(sums_a(1)) = let
  fun listen {n: int} (ch: chrole(sums_b(n))): void =
    case+ ch.offer() of
    | .above(_, _) => listen(ch) | .part(_, _) => listen(ch) | .text(_, _) => listen(ch)
    | .small(_, _) => listen(ch) | .twice(_, _) => listen(ch)
in
  sums_create{1}(llam (ch) => listen(ch))
end
