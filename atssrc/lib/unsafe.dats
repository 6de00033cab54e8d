// Casts and axioms that the checker trusts. Programs write `$UN.cast` for `unsafe_cast`.

// Gives a value another type, and does not change it.
extern castfn unsafe_cast {to: t0p} {from: t0p} (x: from):<> to
extern castfn unsafe_castvwtp0 {to: vt0p} {from: vt0p} (x: from):<> to

// Gives a second reference to a value, with another type.
extern castfn unsafe_castvwtp1 {to: vt0p} {from: vt0p} (x: !from):<> to
extern castfn unsafe_list_vt2t {a: t0p} {n: int} (xs: !list_vt(a, n)):<> list(a, n)
extern castfn unsafe_arrayptr2ref {a: storable} {n: int} (xs: !arrayptr(a, n)):<> arrayref(a, n)
extern castfn unsafe_strptr2string (text: !Strptr1):<> String0
extern castfn unsafe_strnptr2string {n: nat} (text: !strnptr(n)):<> string(n)
extern castfn unsafe_strptr2stropt {b: bool} (text: !_strptr(b)):<> Stropt0

// The integer for a number, a char or a bool.
extern fun unsafe_cast2int {a: t0p} (x: a):<> int = "rt#numbers.integer"
extern fun unsafe_cast2lint {a: t0p} (x: a):<> lint = "rt#numbers.integer"
extern fun unsafe_cast2llint {a: t0p} (x: a):<> llint = "rt#numbers.integer"
extern fun unsafe_cast2ssize {a: t0p} (x: a):<> ssize_t = "rt#numbers.integer"
fn unsafe_cast2uint {a: t0p} (x: a):<> uint = g0int2uint_int_uint(unsafe_cast2int(x))
fn unsafe_cast2ulint {a: t0p} (x: a):<> ulint = g0int2uint_int_ulint(unsafe_cast2int(x))
fn unsafe_cast2size {a: t0p} (x: a):<> size_t = g0int2uint_int_size(unsafe_cast2int(x))
fn unsafe_cast2ullint {a: t0p} (x: a):<> ullint = g0int2uint(unsafe_cast2int(x))
fn unsafe_cast2usint {a: t0p} (x: a):<> usint = g0int2uint(unsafe_cast2int(x))
extern fun unsafe_cast2sint {a: t0p} (x: a):<> sint = "rt#numbers.integer"

// The byte at position i, or the null char at the end or beyond it.
fn unsafe_string_get_at (text: string, i: intGte(0)): char =
  let val text = g1ofg0(text) in if string_length(text) > i then text[i] else '\0' end

// Forgets a value.
extern praxi unsafe_cast2void {a: vt0p} (x: a): void

// Changes the type of a variable.
extern praxi unsafe_castvwtp2void {to: vt0p} {from: vt0p} (x: !from >> to): void
extern praxi unsafe_castview2void {to: vt0p} {from: vt0p} (x: !from >> to): void

// Gives a proof another view; castview1 leaves the first proof as it is.
extern praxi unsafe_castview0 {to: view} {from: view} (pf: from): to
extern praxi unsafe_castview1 {to: view} {from: view} (pf: !from): to

// States a fact or a proposition without proof.
extern praxi unsafe_prop_assert {b: bool} (): [b] void
extern praxi unsafe_proof_assert {p: prop} (): p
extern praxi unsafe_eqint_assert {i, j: int} (): EQINT(i, j)
extern praxi unsafe_eqbool_assert {p, q: bool} (): EQBOOL(p, q)
