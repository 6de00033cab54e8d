// Arithmetic on any type of number that has instances. Integers and doubles have them.

// The number for an int, or for a double.
extern fun{a: t0p} gnumber_int (x: int):<> a
implement(k: tkind) gnumber_int<g0int(k)> (x) = g0int2int<int_kind, k>(x)
implement(k: tkind) gnumber_int<g0uint(k)> (x) = g0int2uint<int_kind, k>(x)
implement(k: tkind) gnumber_int<g0float(k)> (x) = g0int2float<int_kind, k>(x)
extern fun{a: t0p} gnumber_double (x: double):<> a
implement(k: tkind) gnumber_double<g0int(k)> (x) = g0float2int<double_kind, k>(x)
implement(k: tkind) gnumber_double<g0float(k)> (x) = g0float2float<double_kind, k>(x)

// The sum, difference, product, quotient and remainder.
extern fun{a: t0p} gadd_val_val (x: a, y: a):<> a
extern fun{a: t0p} gsub_val_val (x: a, y: a):<> a
extern fun{a: t0p} gmul_val_val (x: a, y: a):<> a
extern fun{a: t0p} gdiv_val_val (x: a, y: a):<!exn> a
extern fun{a: t0p} gmod_val_val (x: a, y: a):<!exn> a
implement(k: tkind) gadd_val_val<g0int(k)> (x, y) = g0int_add(x, y)
implement(k: tkind) gadd_val_val<g0uint(k)> (x, y) = g0uint_add(x, y)
implement(k: tkind) gadd_val_val<g0float(k)> (x, y) = _rounded<k>(g0float_add(x, y))
implement(k: tkind) gsub_val_val<g0int(k)> (x, y) = g0int_sub(x, y)
implement(k: tkind) gsub_val_val<g0uint(k)> (x, y) = g0uint_sub(x, y)
implement(k: tkind) gsub_val_val<g0float(k)> (x, y) = _rounded<k>(g0float_sub(x, y))
implement(k: tkind) gmul_val_val<g0int(k)> (x, y) = g0int_mul(x, y)
implement(k: tkind) gmul_val_val<g0uint(k)> (x, y) = g0uint_mul(x, y)
implement(k: tkind) gmul_val_val<g0float(k)> (x, y) = _rounded<k>(g0float_mul(x, y))
implement(k: tkind) gdiv_val_val<g0int(k)> (x, y) = g0int_div(x, y)
implement(k: tkind) gdiv_val_val<g0uint(k)> (x, y) = g0uint_div(x, y)
implement(k: tkind) gdiv_val_val<g0float(k)> (x, y) = _rounded<k>(g0float_div(x, y))
implement(k: tkind) gmod_val_val<g0int(k)> (x, y) = g0int_mod(x, y)
implement(k: tkind) gmod_val_val<g0uint(k)> (x, y) = g0uint_mod(x, y)
implement(k: tkind) gmod_val_val<g0float(k)> (x, y) = g0float_mod(x, y)

// The same, with an int on one side.
fn{a: t0p} gadd_val_int (x: a, i: int):<> a = gadd_val_val<a>(x, gnumber_int<a>(i))
fn{a: t0p} gsub_val_int (x: a, i: int):<> a = gsub_val_val<a>(x, gnumber_int<a>(i))
fn{a: t0p} gmul_val_int (x: a, i: int):<> a = gmul_val_val<a>(x, gnumber_int<a>(i))
fn{a: t0p} gmul_int_val (i: int, x: a):<> a = gmul_val_val<a>(gnumber_int<a>(i), x)
fn{a: t0p} gdiv_val_int (x: a, i: int):<!exn> a = gdiv_val_val<a>(x, gnumber_int<a>(i))
fn{a: t0p} gdiv_int_val (i: int, x: a):<!exn> a = gdiv_val_val<a>(gnumber_int<a>(i), x)
fn{a: t0p} gmod_val_int (x: a, i: int):<!exn> a = gmod_val_val<a>(x, gnumber_int<a>(i))

// Operations on one number, by default made of those above.
extern fun{a: t0p} gneg_val (x: a):<> a
extern fun{a: t0p} gabs_val (x: a):<> a
extern fun{a: t0p} gsucc_val (x: a):<> a
extern fun{a: t0p} gpred_val (x: a):<> a
extern fun{a: t0p} grecip_val (x: a):<!exn> a
implement{a} gneg_val (x) = gsub_val_val<a>(gnumber_int<a>(0), x)
implement{a} gabs_val (x) = if gisltz_val<a>(x) then gneg_val<a>(x) else x
implement{a} gsucc_val (x) = gadd_val_int<a>(x, 1)
implement{a} gpred_val (x) = gsub_val_int<a>(x, 1)
implement{a} grecip_val (x) = gdiv_int_val<a>(1, x)
extern fun{a: t0p} gsqrt_val (x: a):<> a
extern fun{a: t0p} gconjugate_val (x: a):<> a
implement{a} gsqrt_val (x) = sqrt<a>(x)
implement{a} gconjugate_val (x) = x

// The nth power of x.
fn{a: t0p} gpow_int_val (n: intGte(0), x: a):<> a = let
  fun loop (n: int, x: a, product: a): a =
    if n = 0 then product
    else if n mod 2 = 0 then loop(n / 2, gmul_val_val<a>(x, x), product)
    else loop(n - 1, x, gmul_val_val<a>(product, x))
in
  loop(n, x, gnumber_int<a>(1))
end

// Comparisons with an int.
fn{a: t0p} glt_val_int (x: a, i: int):<> bool = glt_val_val<a>(x, gnumber_int<a>(i))
fn{a: t0p} glte_val_int (x: a, i: int):<> bool = glte_val_val<a>(x, gnumber_int<a>(i))
fn{a: t0p} ggt_val_int (x: a, i: int):<> bool = ggt_val_val<a>(x, gnumber_int<a>(i))
fn{a: t0p} ggte_val_int (x: a, i: int):<> bool = ggte_val_val<a>(x, gnumber_int<a>(i))
fn{a: t0p} geq_val_int (x: a, i: int):<> bool = geq_val_val<a>(x, gnumber_int<a>(i))
fn{a: t0p} gneq_val_int (x: a, i: int):<> bool = gneq_val_val<a>(x, gnumber_int<a>(i))

// Comparisons with zero.
fn{a: t0p} gisltz_val (x: a):<> bool = glt_val_int<a>(x, 0)
fn{a: t0p} gisltez_val (x: a):<> bool = glte_val_int<a>(x, 0)
fn{a: t0p} gisgtz_val (x: a):<> bool = ggt_val_int<a>(x, 0)
fn{a: t0p} gisgtez_val (x: a):<> bool = ggte_val_int<a>(x, 0)
fn{a: t0p} giseqz_val (x: a):<> bool = geq_val_int<a>(x, 0)
fn{a: t0p} gisneqz_val (x: a):<> bool = gneq_val_int<a>(x, 0)
