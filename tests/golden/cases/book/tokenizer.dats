// A calculator whose state is a record with a linear field.
#include "share/atspre_staload.hats"
datavtype token = TOKint of int | TOKname of Strptr1 | TOKsym of char | TOKeof of ()
fun token_free(t: token): void =
  case+ t of ~TOKname(s) => free(s) | ~TOKint _ => () | ~TOKsym _ => () | ~TOKeof() => ()
vtypedef lexer = @{ text= string, at= int, ahead= token, seen= int }
fun peek(L: &lexer): char = let
  val s = g1ofg0(L.text)
  val i = g1ofg0(L.at)
in if i >= 0 then (if i < sz2i(length(s)) then s[i] else '\000') else '\000' end
fnx scan(L: &lexer): token = let
  val c = peek(L)
in
  case+ 0 of
  | _ when c = '\000' => TOKeof()
  | _ when isspace(c) => (L.at := L.at + 1; scan(L))
  | _ when isdigit(c) => number(L, 0)
  | _ when isalpha(c) => (L.at := succ(L.at); TOKname(string0_copy(if c = 'x' then "x" else "other")))
  | _ (*symbol*) => (L.at := L.at + 1; TOKsym(c))
end
and number(L: &lexer, n: int): token = let
  val c = peek(L)
in if isdigit(c) then (L.at := L.at + 1; number(L, 10 * n + (c - '0'))) else TOKint(n) end
fun advance(L: &lexer): token = let
  val next = scan(L)
  val this = L.ahead
in L.ahead := next; L.seen := L.seen + 1; this end
fun accept(L: &lexer, c0: char): bool = let
  fn is_symbol(t: !token):<cloref1> bool = case+ t of TOKsym(c) => c = c0 | _ => false
  val hit = is_symbol(L.ahead)
in if hit then token_free(advance(L)); hit end
fun sum(L: &lexer): int = let
  fun more(L: &lexer, n: int): int =
    if accept(L, '+') then let val m = product(L) in more(L, n + m) end
    else if accept(L, '-') then let val m = product(L) in more(L, n - m) end else n
  val first = product(L)
in more(L, first) end
and product(L: &lexer): int = let
  val n = atom(L)
in if accept(L, '*') then n * product(L) else n end
and atom(L: &lexer): int =
  case+ advance(L) of
  | ~TOKint(n) => n
  | ~TOKname(s) => let val n = (if s = "x" then 7 else 0): int in free(s); n end
  | ~TOKsym('\(') => let val n = sum(L); val-true = accept(L, ')') in n end
  | t => (token_free(t); 0)
fun finish(L: lexer): void = let val @{ ahead= t, ... } = L in token_free(t) end
implement main0() = {
  var L: lexer = @{ text= "2 * (x + 13) - 4 * x", at= 0, ahead= TOKeof(), seen= 0 }
  val () = token_free(advance(L))
  val n = sum(L)
  val () = println!(n, " after ", L.seen, " tokens")
  val () = finish(L)
}
