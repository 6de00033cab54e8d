// A handler reads only what has a value at every step of the body.
#include "./common.hats"
typedef point = @(int, int)

fun unset (): int = let
  var p: point
  val () = p.0 := 1
in
  try (p.0 := 2; $raise Oops()) with ~Oops() => p.1 // error: linear-uninitialised
end

fun set (): int = let
  var p: point
  val () = p.0 := 1
in
  try (p.0 := 2; p.1 := 3; $raise Oops()) with ~Oops() => p.0
end

fun overwritten (half: @(int, int?)): int = let
  var p: point = @(1, 2)
in
  try (p := half; $raise Oops()) with ~Oops() => p.1 // error: linear-uninitialised
end

fun borrowed (p: &point, half: @(int, int?)): void =
  (p := half; $raise Oops()) // error: linear-uninitialised

// A type variable may stand for a missing value, which a function then stores like any other.
fun trade {a: t0p} (x: &a >> a, y: &a >> a): void = x :=: y
fun trade_last {a: t0p} (x: &a >> int, y: &a >> a): void = (x :=: y; $raise Oops())
fun fill {a: t0p} (x: &a? >> a, value: a): void = x := value

fun traded (x: &int): void =
  let var y: int in trade{int?}(x, y); $raise Oops() end // error: linear-uninitialised
fun traded {b: t0p} (x: &b): void =
  let var y: b in trade{b?}(x, y); $raise Oops() end // error: linear-uninitialised
fun traded (p: point, q: point): int = let
  var p: point = p
  var y: int
in
  try (trade_last{int?}(p.1, y); 0) with ~Oops() => p.1 // error: linear-uninitialised
end
val disguised: (&int? >> int, &int? >> int?) -> void = trade_last{int?} // error: type-mismatch
fun halved {a: t0p} (p: &(a, a), half: (a, a?)): void =
  (p := half; $raise Oops()) // error: linear-uninitialised

fun own (): void = let var x: int and y: int in trade{int?}(x, y) end
fun filled (x: &int? >> int): void = fill{int}(x, 1)
fun refilled (): int = let var x: int = 1 in try (fill{int}(x, 2); x) with ~Oops() => x end

// The owner of an `a` may know it as an int, and read it in a handler.
typedef anything = [b: t0p] b
fun spoil (x: &anything >> _): void = (x := "text"; $raise Oops())
fun spoiled {a: t0p} (x: &a): void = (spoil(x); $raise Oops()) // error: type-mismatch
fun spoiled {a: t0p} (p: &(a, int)): void = (spoil(p.0); $raise Oops()) // error: type-mismatch
fun spoiler {a: t0p} (): (&a >> anything) -> void = spoil // error: type-mismatch
fun passed (x: &anything >> _): void = spoil(x)
val same: (&anything >> _) -> void = spoil
fun passed {a: t0p} (p: &(a, int) >> _, y: &a >> a): void = trade{a}(p.0, y)
