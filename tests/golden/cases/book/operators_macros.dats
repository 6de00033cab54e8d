// Fixities, overloaded operators, macros and conditional compilation.
#include "share/atspre_define.hats"
#include "share/atspre_staload.hats"
#define DEGREE 3
#define PI 3.14159
#define square(x) (x * x)
#define TERMS %(DEGREE + 1)
#if (DEGREE >= 3)
#define NAME "cubic"
#elif (DEGREE = 2)
#define NAME "quadratic"
#else
#error "no such degree"
#endif
typedef complex = @{ re= double, im= double }
fn complex(re: double, im: double):<> complex = @{ re= re, im= im }
fn cadd(a: complex, b: complex):<> complex = complex(a.re + b.re, a.im + b.im)
fn cmul(a: complex, b: complex):<> complex = let
  val @{ re= p, im= q } = a and @{ re= r, im= s } = b
in complex(p*r - q*s, p*s + q*r) end
fn cscale(k: double, a: complex):<> complex = complex(k * a.re, k * a.im)
fn cneg(a: complex):<> complex = cscale(~1.0, a)
fn cprint(a: complex): void = print!(a.re, (if a.im < 0 then "" else "+"): string, a.im, "i")
overload + with cadd
overload * with cmul
overload * with cscale
overload ~ with cneg
overload print with cprint
infixr ( * + 1) ^^
fun ^^ (a: complex, n: int): complex = if n > 0 then a * a ^^ (n-1) else complex(1.0, 0.0)
infixl 5 |>
macdef |> (x, f) = ,(f)(,(x))
postfix 80 %%
fn %% (n: int): double = n / 100.0
prefix 51 twice
macdef twice(x) = let val v = ,(x) in v + v end
macdef unless(test, action) = if not(,(test)) then ,(action)
macdef thrice(first)(rest) = (,(first); ,(rest); ,(rest))
fn gcd(a: int, b: int): int = (fix f(a: int, b: int): int => if b = 0 then a else f(b, a % b))(a, b)
nonfix +
val seven = +(3, 4)
infixl 50 +
implement main0() = begin
  println!(NAME, " ", square(TERMS), " ", PI * square(2.0));
  println!(~complex(1.0, 1.0) ^^ DEGREE + 2.0 * complex(0.5, 0.25));
  println!(seven |> succ |> succ, " ", 35%%, " ", twice 21, " ", twice 1.25, " ", 12 \gcd 18);
  unless(seven > 10, thrice(print '<')(print '*'));
  print_newline();
end
////
Everything after four slashes is a comment: val ) (* "
