// Printing of the basic types. Doubles have six decimals, as with C's %f.

// Prints to standard output.
extern fun print_int {k: tkind} (x: g0int(k)): void = "prim#print_int"
extern fun print_uint {k: tkind} (x: g0uint(k)): void = "prim#print_int"
extern fun print_double {k: tkind} (x: g0float(k)): void = "prim#print_double"
extern fun print_bool (x: bool): void = "prim#print_bool"
extern fun print_char (x: char): void = "prim#print_char"
extern fun print_string (x: string): void = "prim#print_string"
extern fun print_newline (): void = "prim#print_newline"
overload print with print_int
overload print with print_uint
overload print with print_double
overload print with print_bool
overload print with print_char
overload print with print_string

// Prints to a file.
extern fun fprint_string (out: FILEref, x: string): void = "rt#files.write"
fn fprint_int {k: tkind} (out: FILEref, x: g0int(k)): void = fprint_string(out, tostring_int(x))
fn fprint_uint {k: tkind} (out: FILEref, x: g0uint(k)): void = fprint_string(out, tostring_uint(x))
fn fprint_double {k: tkind} (out: FILEref, x: g0float(k)): void =
  fprint_string(out, tostring_double(x))
fn fprint_bool (out: FILEref, x: bool): void = fprint_string(out, tostring_bool(x))
fn fprint_char (out: FILEref, x: char): void = fprint_string(out, tostring_char(x))
fn fprint_newline (out: FILEref): void = fprint_string(out, "\n")
overload fprint with fprint_int
overload fprint with fprint_uint
overload fprint with fprint_double
overload fprint with fprint_bool
overload fprint with fprint_char
overload fprint with fprint_string

// Prints to standard error.
fn prerr_int {k: tkind} (x: g0int(k)): void = fprint_int(stderr_ref, x)
fn prerr_uint {k: tkind} (x: g0uint(k)): void = fprint_uint(stderr_ref, x)
fn prerr_double {k: tkind} (x: g0float(k)): void = fprint_double(stderr_ref, x)
fn prerr_bool (x: bool): void = fprint_bool(stderr_ref, x)
fn prerr_char (x: char): void = fprint_char(stderr_ref, x)
fn prerr_string (x: string): void = fprint_string(stderr_ref, x)
fn prerr_newline (): void = fprint_newline(stderr_ref)
overload prerr with prerr_int
overload prerr with prerr_uint
overload prerr with prerr_double
overload prerr with prerr_bool
overload prerr with prerr_char
overload prerr with prerr_string

// The types of printing functions.
typedef print_type (a: t0p) = a -> void
typedef prerr_type (a: t0p) = a -> void
typedef fprint_type (a: t0p) = (FILEref, a) -> void
typedef print_vtype (a: vt0p) = (!a) -> void
typedef prerr_vtype (a: vt0p) = (!a) -> void
typedef fprint_vtype (a: vt0p) = (FILEref, !a) -> void
