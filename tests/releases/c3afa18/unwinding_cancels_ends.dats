// An exception cancels the ends in variables, data, closures and pending operands.
// mode: --channels buffered
// mode: --channels sync
// mode: --seed 3
stadef cell = snd(int) :: nil

fun constant (x: int): chneg(cell) =
  channeg_create{cell}(llam (ch) => (chanpos_send(ch, x); chanpos_close(ch)))

fun value (ch: chneg(cell)): int = let
  val x = channeg_send(ch)
in
  channeg_close(ch); x
end

exception Stop of ()

fun stop (): int = $raise Stop()

fun total (ends: List_vt(chneg(cell))): int =
  case+ ends of
  | ~list_vt_nil() => 0
  | ~list_vt_cons(ch, rest) => let val x = value(ch) in x + total(rest) end

fun in_data (): int = let
  val ends = list_vt_cons(constant(1), list_vt_cons(constant(2), list_vt_nil()))
  val x = stop()
in
  x + total(ends)
end

fun in_closure (): int = let
  val ch = constant(3)
  val later = llam (): int =<lincloptr1> value(ch)
  val x = stop()
in
  x + later()
end

fun plus (ch: chneg(cell), x: int): int = value(ch) + x
fun in_operand (): int = plus(constant(4), stop())

fun in_recursion (n: int): int =
  if n = 0 then stop()
  else let
    val ch = constant(n)
    val x = in_recursion(n - 1)
  in
    x + value(ch)
  end

implement main0 () = let
  val kept = constant(5)
  val a = (try in_data() with ~Stop() => 1): int
  val b = (try in_closure() with ~Stop() => 2): int
  val c = (try in_operand() with ~Stop() => 3): int
  val d = (try in_recursion(1000) with ~Stop() => 4): int
in
  println!(a, b, c, d, value(kept))
end
