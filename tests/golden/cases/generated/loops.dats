// Tail calls become loops, and a closure that is made in one keeps its own values.
datatype shape = Dot of () | Line of (int) | Box of (int, int)

fun area (s: shape): int =
  case+ s of
  | Box(w, h) when w > 0 => w * h
  | Line(_) => 0
  | _ => ~1

fun total (shapes: list0(shape), sum: int): int =
  case+ shapes of
  | list0_nil() => sum
  | list0_cons(s, rest) => total(rest, sum + area(s))

fun is_even (n: int): bool = if n = 0 then true else is_odd(n - 1)
and is_odd (n: int): bool = if n = 0 then false else is_even(n - 1)

fun adders (n: int, f: int -<cloref1> int): int -<cloref1> int =
  if n = 0 then f else adders(n - 1, lam (x) => f(x) + n)

implement main0 () = let
  val sum = total(list0_cons(Box(2, 3), list0_cons(Dot(), list0_nil())), 0)
  val add = adders(3, lam (x) => x)
in
  println!("area ", sum, ".");
  println!(is_even(100001));
  println!(add(0), " ", ~7 / 2, " ", sum mod 3)
end
