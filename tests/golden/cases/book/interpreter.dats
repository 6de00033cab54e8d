// An interpreter with environments, guards and exceptions.
#include "share/atspre_staload.hats"
#include "share/atspre_staload_libats_ML.hats"
datatype term =
| TMint of int | TMvar of string
| TMlam of (string, term) | TMfix of (string, string, term)
| TMapp of (term, term) | TMif of (term, term, term)
| TMopr of (string, termlst)
and value =
| VALint of int | VALclo of (term, envir)
where termlst = list0(term) and envir = list0('(string, value))
exception Unbound of string
extern fun print_term(term): void
and fprint_term(FILEref, term): void
overload print with print_term
overload fprint with fprint_term
implement print_term(t) = fprint_term(stdout_ref, t)
implement fprint_val<term>(out, t) = fprint_term(out, t)
implement fprint_term(out, t0) =
case+ t0 of
| TMint(i) => fprint(out, i)
| TMvar(x) => fprint(out, x)
| TMlam(x, t) => fprint!(out, "lam ", x, ".", t)
| TMfix(f, x, t) => fprint!(out, "fix ", f, "(", x, ").", t)
| TMapp(f, x) => fprint!(out, f, "(", x, ")")
| TMif _ => fprint!(out, "if...")
| TMopr(opr, ts) => fprint!(out, opr, "(", ts, ")")
#define :: list0_cons
#define nil list0_nil
fun lookup(env: envir, x: string): value =
  case+ env of
  | nil() => $raise Unbound(x)
  | '(y, v) :: _ when x = y => v
  | _ :: env => lookup(env, x)
fun eval(t0: term, env: envir): value =
case+ t0 of
| TMint(i) => VALint(i)
| TMvar(x) => lookup(env, x)
| TMlam _ => VALclo(t0, env)
| TMfix _ => VALclo(t0, env)
| TMapp(f, x) => let
    val f = eval(f, env) and x = eval(x, env)
  in
    case- f of
    | VALclo(TMlam(a, t), env) => eval(t, '(a, x) :: env)
    | VALclo(t as TMfix(g, a, body), env) => eval(body, '(a, x) :: '(g, f) :: env)
  end
| TMif(c, a, b) when eval(c, env) as VALint(0) => eval(b, env)
| TMif(_, a, _) => eval(a, env)
| TMopr(opr, ts) => let
    val-VALint(a) :: VALint(b) :: nil() = list0_map<term><value>(ts, lam t => eval(t, env))
  in
    case+ opr of
    | "+" => VALint(a+b) | "-" => VALint(a-b) | "*" => VALint(a*b)
    | _ => let val () = prerrln!("unknown: ", opr) in exit(1) end
  end
macdef opr(s, x, y) = TMopr(,(s), ,(x) :: ,(y) :: nil())
implement main0() = {
  val n = TMvar"n" and f = TMvar"f"
  val step = opr("*", n, TMapp(f, opr("-", n, TMint 1)))
  val-VALint(r) = eval(TMapp(TMfix("f", "n", TMif(n, step, TMint(1))), TMint(10)), nil)
  val () = println!(step, " gives ", r)
  val () = try ignoret(eval(step, nil0)) with ~Unbound(x) => println!(x, " is unbound")
}
