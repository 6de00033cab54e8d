// Tuples of two to four items, printed and compared item by item.

// The types of tuples. A boxed tuple is the same as a flat one.
typedef tup2 (a: t0p, b: t0p) = @(a, b)
typedef tup3 (a: t0p, b: t0p, c: t0p) = @(a, b, c)
typedef tup4 (a: t0p, b: t0p, c: t0p, d: t0p) = @(a, b, c, d)
stadef tupbox2 = tup2
stadef tupbox3 = tup3
stadef tupbox4 = tup4
stadef tup = tup2
stadef tup = tup3
stadef tup = tup4
stadef tupbox = tup2
stadef tupbox = tup3
stadef tupbox = tup4

fn{a: t0p} _fprint_field (out: FILEref, x: a): void = (fprint_val<a>(out, x); fprint_tup$sep<>(out))
fn{a: t0p} _fprint_last (out: FILEref, x: a): void = (fprint_val<a>(out, x); fprint_tup$end<>(out))

// Prints the items with fprint_val.
fn{a, b: t0p} fprint_tupval2 (out: FILEref, x: @(a, b)): void =
  (fprint_tup$beg<>(out); _fprint_field<a>(out, x.0); _fprint_last<b>(out, x.1))
fn{a, b, c: t0p} fprint_tupval3 (out: FILEref, x: @(a, b, c)): void = (
  fprint_tup$beg<>(out); _fprint_field<a>(out, x.0); _fprint_field<b>(out, x.1);
  _fprint_last<c>(out, x.2))
fn{a, b, c, d: t0p} fprint_tupval4 (out: FILEref, x: @(a, b, c, d)): void = (
  fprint_tup$beg<>(out); _fprint_field<a>(out, x.0); _fprint_field<b>(out, x.1);
  _fprint_field<c>(out, x.2); _fprint_last<d>(out, x.3))
#define fprint_tupbox2 fprint_tupval2
#define fprint_tupbox3 fprint_tupval3
#define fprint_tupbox4 fprint_tupval4
#define fprint_tupref2 fprint_tupval2
#define fprint_tupref3 fprint_tupval3
#define fprint_tupref4 fprint_tupval4

// Prints what stands before, between and after the items.
extern fun{} fprint_tup$beg (out: FILEref): void
extern fun{} fprint_tup$sep (out: FILEref): void
extern fun{} fprint_tup$end (out: FILEref): void
implement{} fprint_tup$beg (out) = fprint_string(out, "(")
implement{} fprint_tup$sep (out) = fprint_string(out, ", ")
implement{} fprint_tup$end (out) = fprint_string(out, ")")

// Whether two tuples have equal items, under gequal_val_val.
fn{a, b: t0p} tupval2_equal (x: @(a, b), y: @(a, b)):<> bool =
  gequal_val_val<a>(x.0, y.0) && gequal_val_val<b>(x.1, y.1)
fn{a, b, c: t0p} tupval3_equal (x: @(a, b, c), y: @(a, b, c)):<> bool =
  tupval2_equal<a, b>(@(x.0, x.1), @(y.0, y.1)) && gequal_val_val<c>(x.2, y.2)
fn{a, b, c, d: t0p} tupval4_equal (x: @(a, b, c, d), y: @(a, b, c, d)):<> bool =
  tupval3_equal<a, b, c>(@(x.0, x.1, x.2), @(y.0, y.1, y.2)) && gequal_val_val<d>(x.3, y.3)
#define tupref2_equal tupval2_equal
#define tupref3_equal tupval3_equal
#define tupref4_equal tupval4_equal

fn{a: t0p} _or_by (sign: int, x: a, y: a): int =
  if sign != 0 then sign else gcompare_val_val<a>(x, y)

// Compares two tuples by their first items that differ, under gcompare_val_val.
fn{a, b: t0p} tupval2_compare (x: @(a, b), y: @(a, b)):<> int =
  _or_by<b>(gcompare_val_val<a>(x.0, y.0), x.1, y.1)
fn{a, b, c: t0p} tupval3_compare (x: @(a, b, c), y: @(a, b, c)):<> int =
  _or_by<c>(tupval2_compare<a, b>(@(x.0, x.1), @(y.0, y.1)), x.2, y.2)
fn{a, b, c, d: t0p} tupval4_compare (x: @(a, b, c, d), y: @(a, b, c, d)):<> int =
  _or_by<d>(tupval3_compare<a, b, c>(@(x.0, x.1, x.2), @(y.0, y.1, y.2)), x.3, y.3)
#define tupref2_compare tupval2_compare
#define tupref3_compare tupval3_compare
#define tupref4_compare tupval4_compare

// The instances of the generic templates.
implement(a: t0p, b: t0p) fprint_val<@(a, b)> (out, x) =
  fprint_tupval2<a, b>(out, x)
implement(a: t0p, b: t0p, c: t0p) fprint_val<@(a, b, c)> (out, x) =
  fprint_tupval3<a, b, c>(out, x)
implement(a: t0p, b: t0p, c: t0p, d: t0p) fprint_val<@(a, b, c, d)> (out, x) =
  fprint_tupval4<a, b, c, d>(out, x)
implement(a: t0p, b: t0p) gequal_val_val<@(a, b)> (x, y) =
  tupval2_equal<a, b>(x, y)
implement(a: t0p, b: t0p, c: t0p) gequal_val_val<@(a, b, c)> (x, y) =
  tupval3_equal<a, b, c>(x, y)
implement(a: t0p, b: t0p, c: t0p, d: t0p) gequal_val_val<@(a, b, c, d)> (x, y) =
  tupval4_equal<a, b, c, d>(x, y)
implement(a: t0p, b: t0p) gcompare_val_val<@(a, b)> (x, y) =
  tupval2_compare<a, b>(x, y)
implement(a: t0p, b: t0p, c: t0p) gcompare_val_val<@(a, b, c)> (x, y) =
  tupval3_compare<a, b, c>(x, y)
implement(a: t0p, b: t0p, c: t0p, d: t0p) gcompare_val_val<@(a, b, c, d)> (x, y) =
  tupval4_compare<a, b, c, d>(x, y)
