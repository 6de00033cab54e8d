// The precision of floating-point numbers. Loaded by libats/libc/SATS/float.sats.

// The gap between 1 and the next number.
#define FLT_EPSILON 1.1920928955078125e-7f
#define DBL_EPSILON 2.220446049250313e-16
