// More of C's general functions. Loaded by libats/libc/SATS/stdlib.sats.

// The exit codes.
#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1

// The number at the start of a string, in a base, or zero if there is none.
extern fun strtol0 (text: string, base: intBtwe(2, 36)):<!wrt> lint = "rt#numbers.parse_in_base"
fn strtoll0 (text: string, base: intBtwe(2, 36)):<!wrt> llint = g0int2int(strtol0(text, base))
fn strtoul0 (text: string, base: intBtwe(2, 36)):<!wrt> ulint = g0int2uint(strtol0(text, base))
fn strtod0 (text: string):<!wrt> double = atof(text)
overload strtol with strtol0
overload strtoll with strtoll0
overload strtoul with strtoul0
overload strtod with strtod0

// The next number of drand48's sequence, as a signed number of 32 bits.
fn mrand48 ():<!refwrt> lint =
  let val bits = g0int_asr(_draw{lint_kind}(_rand48_source), 16) in
    if bits < 0x80000000L then bits else bits - 0x100000000L
  end

// Reads a variable of the environment, or sets it as setenv_err does.
fn getenv_gc (name: string):<!refwrt> Strptr0 =
  case+ getenv_opt(name) of Some0(value) => string0_copy(value) | None0() => strptr_null()
#define setenv setenv_err
