// Which implementation a use of a template means.
#include "share/atspre_staload.hats"
//
extern fun{} indent(): string
extern fun{a:t@ype} show(x: a): void
extern fun{a:t@ype} line(x: a): void
//
implement{} indent() = ""
implement{a} show(x) = print "something"
implement{a} line(x) = (print(indent()); show<a>(x); print_newline())
implement show<int>(x) = print x
//
datatype box(a:t@ype) = Box of a
fun{a:t@ype} unbox(b: box(a)): void = let val+Box(x) = b in line<a>(x) end
//
local
implement{} indent() = "  "
in
fun nested(x: int): void = line<int>(x)
fun{} late(x: int): void = line<int>(x)
end // end of [local]
//
local
implement{} indent() = "never: "
in
end // end of [local]
//
abstype Z and S(type)
extern fun{n:type} count(): int
implement count<Z>() = 0
implement(n) count<S(n)>() = 1 + count<n>()
//
sortdef container = t@ype -> type
extern fun{f:container}{a:t@ype} first(xs: f(a), none: a): a
implement(a:t@ype) first<Option><a>(x, none) = case+ x of Some(y) => y | None() => none
//
fun{a:t@ype} same(x: a, y: a): bool = true
overload = with same
//
implement
main0() = () where
{
val () = (nested(1); late(2); line<int>(3); line(4); line<string>("five"))
val () = unbox(Box{int}(6))
local
  implement show<int>(x) = print!("<", x, ">")
in
  val () = late(7)
end
val () = late(8)
val () = late(9) where { implement{} indent() = "-> " }
val () = println!(count<S(S(S(Z)))>(), " ", first<Option><int>(Some(10), 0), " ", 1 = 2)
}
