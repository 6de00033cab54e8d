// C's clocks. Loaded by libats/libc/SATS/time.sats.

// The whole seconds since 1970, and the seconds from the second moment to the first.
overload time with time_get
fn difftime (later: time_t, earlier: time_t):<> double = g0int2float(later - earlier)

// The processor time that the program has used, in ticks.
typedef clock_t = lint
extern fun clock ():<!wrt> clock_t = "rt#generators.ticks"
#define CLOCKS_PER_SEC 1000000L

// Conversions of times.
extern castfn time2lint (t: time_t):<> lint
extern castfn lint2time (t: lint):<> time_t
extern castfn clock2lint (t: clock_t):<> lint
fn time2double (t: time_t):<> double = g0int2float(t)
fn clock2double (t: clock_t):<> double = g0int2float(t)
