// Values that carry their type. Loaded by libats/ML/SATS/gvalue.sats, or with all of ML.

// A value of one of these types, or none.
datatype gvalue =
  | GVnil of ()
  | GVint of (int)
  | GVbool of (bool)
  | GVchar of (char)
  | GVfloat of (double)
  | GVstring of (string)
  | GVref of (ref(gvalue))
  | GVlist of (list0(gvalue))
  | GVarray of (array0(gvalue))
  | GVdynarr of (dynarray(gvalue))
  | GVhashtbl of (hashtbl(string, gvalue))
  | GVfunclo_fun of (gvalue -> gvalue)
  | GVfunclo_clo of (cfun(gvalue, gvalue))
typedef gvref = ref(gvalue)
typedef gvlist = list0(gvalue)
typedef gvarray = array0(gvalue)
typedef gvdynarr = dynarray(gvalue)
typedef gvhashtbl = hashtbl(string, gvalue)

// The constructors, as functions.
fn gvalue_nil (): gvalue = GVnil()
fn gvalue_int (x: int): gvalue = GVint(x)
fn gvalue_bool (x: bool): gvalue = GVbool(x)
fn gvalue_char (x: char): gvalue = GVchar(x)
fn gvalue_float (x: double): gvalue = GVfloat(x)
fn gvalue_string (x: string): gvalue = GVstring(x)
fn gvalue_ref (x: gvref): gvalue = GVref(x)
fn gvalue_list (x: gvlist): gvalue = GVlist(x)
fn gvalue_array (x: gvarray): gvalue = GVarray(x)
fn gvalue_hashtbl (x: gvhashtbl): gvalue = GVhashtbl(x)

// What a constructor holds; they fail on any other.
fn GVint_uncons (x: gvalue): int = case- x of GVint(held) => held
fn GVbool_uncons (x: gvalue): bool = case- x of GVbool(held) => held
fn GVchar_uncons (x: gvalue): char = case- x of GVchar(held) => held
fn GVfloat_uncons (x: gvalue): double = case- x of GVfloat(held) => held
fn GVstring_uncons (x: gvalue): string = case- x of GVstring(held) => held
fn GVref_uncons (x: gvalue): gvref = case- x of GVref(held) => held
fn GVlist_uncons (x: gvalue): gvlist = case- x of GVlist(held) => held
fn GVarray_uncons (x: gvalue): gvarray = case- x of GVarray(held) => held
fn GVhashtbl_uncons (x: gvalue): gvhashtbl = case- x of GVhashtbl(held) => held

// Tests for no value.
fn gvalue_is_nil (x: gvalue): bool = case+ x of GVnil() => true | _ => false
fn gvalue_isnot_nil (x: gvalue): bool = ~gvalue_is_nil(x)
overload iseqz with gvalue_is_nil
overload isneqz with gvalue_isnot_nil

fn _or_nil (found: Option_vt(gvalue)): gvalue =
  case+ found of ~Some_vt(x) => x | ~None_vt() => GVnil()

// A new cell, an array of n times no value, or an empty array or table with this much room.
fn gvref_make_elt (x: gvalue): gvref = ref<gvalue>(x)
fn gvarray_make_nil (n: intGte(0)): gvarray = array0_make_elt_int<gvalue>(n, GVnil())
fn gvdynarr_make_nil (capacity: intGte(1)): gvdynarr = dynarray_make_nil<gvalue>(i2sz(capacity))
fn gvhashtbl_make_nil (capacity: intGte(1)): gvhashtbl =
  hashtbl_make_nil<string, gvalue>(i2sz(capacity))

// The operations of a dynarray. Beyond its end, reading gives no value and writing does nothing.
fn gvdynarr_get_at (xs: gvdynarr, i: intGte(0)): gvalue =
  if dynarray_get_size(xs) > i then dynarray_get_at_exn<gvalue>(xs, i2sz(i)) else GVnil()
fn gvdynarr_set_at (xs: gvdynarr, i: intGte(0), x: gvalue): void =
  if dynarray_get_size(xs) > i then dynarray_set_at_exn<gvalue>(xs, i2sz(i), x)
fn gvdynarr_insert_atbeg (xs: gvdynarr, x: gvalue): void = _ring_insert{gvalue}(_growing(xs), 0, x)
fn gvdynarr_insert_atend (xs: gvdynarr, x: gvalue): void = _ring_push{gvalue}(_growing(xs), x)
fn gvdynarr_listize0 (xs: gvdynarr): gvlist = dynarray_listize0<gvalue>(xs)
fn gvdynarr_listize1 (xs: gvdynarr): gvlist = dynarray_listize1<gvalue>(xs)
overload [] with gvdynarr_get_at of 1
overload [] with gvdynarr_set_at of 1
overload .insbeg with gvdynarr_insert_atbeg of 1
overload .insend with gvdynarr_insert_atend of 1

// The operations of a table; a missing key has no value. Push and pop work on a key's list.
fn gvhashtbl_get_atkey (table: gvhashtbl, key: string): gvalue =
  _or_nil(hashtbl_search<string, gvalue>(table, key))
fn gvhashtbl_exch_atkey (table: gvhashtbl, key: string, x: gvalue): gvalue =
  _or_nil(hashtbl_insert<string, gvalue>(table, key, x))
fn gvhashtbl_set_atkey (table: gvhashtbl, key: string, x: gvalue): void =
  ignoret(gvhashtbl_exch_atkey(table, key, x))
fn _stack_at (table: gvhashtbl, key: string): gvlist =
  case- gvhashtbl_get_atkey(table, key) of GVnil() => list0_nil() | GVlist(xs) => xs
fn gvhashtbl_push_atkey (table: gvhashtbl, key: string, x: gvalue): void =
  gvhashtbl_set_atkey(table, key, GVlist(list0_cons(x, _stack_at(table, key))))
fn gvhashtbl_pop_atkey (table: gvhashtbl, key: string): gvalue =
  case+ _stack_at(table, key) of
  | list0_nil() => GVnil()
  | list0_cons(x, rest) => (gvhashtbl_set_atkey(table, key, GVlist(rest)); x)
fn gvhashtbl_listize1 (table: gvhashtbl): list0(@(string, gvalue)) =
  hashtbl_listize1<string, gvalue>(table)
fn gvhashtbl_foreach_cloref (table: gvhashtbl, f: (string, &gvalue >> _) -<cloref1> void): void =
  hashtbl_foreach_cloref<string, gvalue>(table, f)
fn gvhashtbl_foreach_method (table: gvhashtbl) (f: (string, &gvalue >> _) -<cloref1> void): void =
  gvhashtbl_foreach_cloref(table, f)
overload [] with gvhashtbl_get_atkey
overload [] with gvhashtbl_set_atkey

// Prints the constructor and what it holds, or dots for anything that can change.
fun fprint_gvalue (out: FILEref, x: gvalue): void =
  case+ x of
  | GVnil() => fprint!(out, "GVnil()")
  | GVint(held) => fprint!(out, "GVint(", held, ")")
  | GVbool(held) => fprint!(out, "GVbool(", held, ")")
  | GVchar(held) => fprint!(out, "GVchar(", held, ")")
  | GVfloat(held) => fprint!(out, "GVfloat(", held, ")")
  | GVstring(held) => fprint!(out, "GVstring(", held, ")")
  | GVlist(xs) => (fprint!(out, "GVlist("); fprint_gvlist(out, xs); fprint!(out, ")"))
  | GVref(_) => fprint!(out, "GVref(...)")
  | GVarray(_) => fprint!(out, "GVarray(...)")
  | GVdynarr(_) => fprint!(out, "GVdynarr(...)")
  | GVhashtbl(_) => fprint!(out, "GVhashtbl(...)")
  | GVfunclo_fun(_) => fprint!(out, "GVfunclo_fun(...)")
  | GVfunclo_clo(_) => fprint!(out, "GVfunclo_clo(...)")
and fprint_gvlist (out: FILEref, xs: gvlist): void =
  ignoret(list0_iforeach<gvalue>(xs, lam (i, x) =>
    ((if i > 0 then fprint_string(out, ", ")); fprint_gvalue(out, x))))
fn print_gvalue (x: gvalue): void = fprint_gvalue(stdout_ref, x)
fn prerr_gvalue (x: gvalue): void = fprint_gvalue(stderr_ref, x)
fn fprint_gvarray (out: FILEref, xs: gvarray): void = fprint_array0<gvalue>(out, xs)
fn fprint_gvdynarr (out: FILEref, xs: gvdynarr): void = fprint_dynarray<gvalue>(out, xs)
fn fprint_gvhashtbl (out: FILEref, table: gvhashtbl): void =
  fprint_hashtbl<string, gvalue>(out, table)
implement fprint_val<gvalue> (out, x) = fprint_gvalue(out, x)
overload print with print_gvalue
overload prerr with prerr_gvalue
overload fprint with fprint_gvalue
overload fprint with fprint_gvdynarr
