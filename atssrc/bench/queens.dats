// Backtracking over a list: the number of ways to place N queens.

fun attacks (column: int, distance: int, placed: List0(int)): bool =
  case+ placed of
  | list_nil() => false
  | list_cons(other, rest) =>
    other = column || abs(other - column) = distance || attacks(column, distance + 1, rest)

fun place (size: int, left: int, placed: List0(int)): int =
  if left = 0 then 1
  else let
    fun try_from (column: int, ways: int): int =
      if column >= size then ways
      else if attacks(column, 1, placed) then try_from(column + 1, ways)
      else try_from(column + 1, ways + place(size, left - 1, list_cons(column, placed)))
  in
    try_from(0, 0)
  end

fn run (n: int): void = println!(place(n, n, list_nil()))

implement main0 (argc, argv) = if argc >= 2 then run(g0string2int(argv[1]))
