// Pattern matching: evaluates a formula of about 2,000 nodes for N values of its variable.

datatype formula =
  | Number of int
  | Variable of ()
  | Sum of (formula, formula)
  | Product of (formula, formula)
  | Negation of formula

fun build (depth: int): formula =
  if depth = 0 then Variable()
  else if depth % 3 = 0 then Product(build(depth - 1), Sum(build(depth - 1), Number(depth)))
  else Sum(Negation(build(depth - 1)), Sum(build(depth - 1), Number(1)))

fun value (formula: formula, x: int): int =
  case+ formula of
  | Number(n) => n
  | Variable() => x
  | Sum(left, right) => value(left, x) + value(right, x)
  | Product(left, right) => value(left, x) * value(right, x)
  | Negation(inner) => ~value(inner, x)

fn run (n: int): void = let
  val formula = build(9)
  fun add_up (x: int, sum: int): int = if x < n then add_up(x + 1, sum + value(formula, x)) else sum
in
  println!(add_up(0, 0))
end

implement main0 (argc, argv) = if argc >= 2 then run(g0string2int(argv[1]))
