// Linear lists and options with no index.

// A linear list.
datavtype list0_vt (a: vt@ype+) =
  | list0_vt_nil of ()
  | list0_vt_cons of (a, list0_vt(a))

// Short forms of the constructors, for expressions and patterns.
#define nil0_vt list0_vt_nil
#define cons0_vt list0_vt_cons
#define list0_vt_sing(x) list0_vt_cons(x, list0_vt_nil())
#define list0_vt_pair(x, y) list0_vt_cons(x, list0_vt_cons(y, list0_vt_nil()))

// A linear value, or none.
datavtype option0_vt (a: vt@ype+) =
  | None0_vt of ()
  | Some0_vt of (a)

// Forgets a list's length, or names an unknown one.
extern castfn g0ofg1_list_vt {a: vt0p} (xs: List_vt(a)):<> list0_vt(a)
extern castfn g1ofg0_list_vt {a: vt0p} (xs: list0_vt(a)):<> List0_vt(a)
overload g0ofg1 with g0ofg1_list_vt
overload g1ofg0 with g1ofg0_list_vt

// Gives up the ownership of a list, or frees it.
extern castfn list0_vt2t {a: t0p} (xs: list0_vt(a)):<> list0(a)
fn{a: t0p} list0_vt_free (xs: list0_vt(a)): void = list_vt_free<a>(g1ofg0_list_vt(xs))

// The items of xs, and then ys.
fn{a: vt0p} list0_vt_append (xs: list0_vt(a), ys: list0_vt(a)): list0_vt(a) =
  g0ofg1_list_vt(list_vt_append<a>(g1ofg0_list_vt(xs), g1ofg0_list_vt(ys)))

// The items, last first.
fn{a: vt0p} list0_vt_reverse (xs: list0_vt(a)): list0_vt(a) =
  g0ofg1_list_vt(list_vt_reverse<a>(g1ofg0_list_vt(xs)))
