// C's random numbers. For the same seed, they are those of the GNU C library.

abstype _generator
extern fun _additive_generator (): _generator = "rt#generators.Additive"
extern fun _congruential_generator (): _generator = "rt#generators.Congruential"
extern fun _reseed {k: tkind} (source: _generator, seed: g0int(k)): void = "rt#generators.reseed"
extern fun _draw {k: tkind} (source: _generator): [i: nat] g1int(k, i) = "rt#generators.draw"
val _rand_source: _generator = _additive_generator()
val _rand48_source: _generator = _congruential_generator()

// The greatest result of rand and random.
#define RAND_MAX 2147483647

// The next number from 0 to RAND_MAX, and the seed of their sequence.
fn rand ():<!refwrt> int = _draw{int_kind}(_rand_source)
fn random ():<!refwrt> lint = _draw{lint_kind}(_rand_source)
fn srand (seed: uint):<!refwrt> void = _reseed(_rand_source, g0uint2int_uint_int(seed))
#define srandom srand

// The next number from 0 up to 1, or up to 2 to the 31st, and the seed of their sequence.
fn drand48 ():<!refwrt> double = _draw{int_kind}(_rand48_source) / 281474976710656.0
fn lrand48 ():<!refwrt> lint = g0int_asr(_draw{lint_kind}(_rand48_source), 17)
fn srand48 (seed: lint):<!refwrt> void = _reseed(_rand48_source, seed)

// A random natural number below n.
fn randint {n: pos} (n: int(n)): natLt(n) = nmod(_draw{int_kind}(_rand_source), n)

// An endless linear stream of the results of random, or of randint.
fn streamize_random (): stream_vt(intGte(0)) =
  stream_vt_unfold<int><intGte(0)>(0, lam _ => _draw{int_kind}(_rand_source))
fn streamize_randint {n: pos} (n: int(n)): stream_vt(natLt(n)) =
  stream_vt_unfold<int><natLt(n)>(0, lam _ => randint(n))

// A random value, and collections of them. The program implements the hooks that it needs.
extern fun{a: vt0p} grandom_val (): a
extern fun{} grandom_int (): int
extern fun{} grandom_uint (): uint
extern fun{} grandom_bool (): bool
extern fun{} grandom_float (): float
extern fun{} grandom_double (): double
implement grandom_val<int> () = grandom_int<>()
implement grandom_val<uint> () = grandom_uint<>()
implement grandom_val<bool> () = grandom_bool<>()
implement grandom_val<float> () = grandom_float<>()
implement grandom_val<double> () = grandom_double<>()
fn{a: vt0p} grandom_ref (x: &a? >> a): void = x := grandom_val<a>()
fn{a: vt0p} grandom_list_vt {n: nat} (n: int(n)): list_vt(a, n) =
  list_tabulate_cloref<a>(n, lam _ => grandom_val<a>())
fn{a: t0p} grandom_list {n: nat} (n: int(n)): list(a, n) = list_vt2t(grandom_list_vt<a>(n))
fn{a: storable} grandom_arrayref {n: int} (n: size_t(n)): arrayref(a, n) =
  arrayref_tabulate_cloref<a>(n, lam _ => grandom_val<a>())
fn{a: storable} grandom_arrayptr {n: int} (n: size_t(n)): arrayptr(a, n) =
  _array_owned(grandom_arrayref<a>(n))
fn{a: storable} grandom_arrszref (n: size_t): arrszref(a) = _sized(grandom_arrayref<a>(g1ofg0(n)))

// The whole seconds since 1970, as a seed.
typedef time_t = lint
extern fun time_get (): time_t = "rt#generators.seconds"
