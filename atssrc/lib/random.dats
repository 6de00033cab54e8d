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

// The whole seconds since 1970, as a seed.
typedef time_t = lint
extern fun time_get (): time_t = "rt#generators.seconds"
