// Linear ordered sets. Loaded by libats/SATS/linset_avltree.sats and its like.

// A set, ordered by compare_elt_elt.
absvtype set (t@ype)
extern castfn _owned {a: t0p} (xs: set_type(a)): set(a)
extern castfn _shared {a: t0p} (xs: !set(a)): set_type(a)

// A new set of no member, of one, of the items of a list, or of the members of another.
fn linset_nil {a: t0p} ():<> set(a) = _owned(funset_nil{a}())
fn{a: t0p} linset_sing (x: a):<!wrt> set(a) = _owned(funset_sing<a>(x))
fn{a: t0p} linset_make_list (xs: List(a)):<!wrt> set(a) =
  _owned(funset_make_list<a>(g0ofg1_list(xs)))
fn{a: t0p} linset_copy (xs: !set(a)):<!wrt> set(a) = _owned(_shared(xs))
#define linset_make_nil linset_nil
#define linset_make_sing linset_sing

// Frees a set.
extern fun{a: t0p} linset_free (xs: set(a)):<!wrt> void = "prim#ignore"

// The number of members, and the tests for none and for one.
fn{a: t0p} linset_size (xs: !set(a)): size_t = funset_size<a>(_shared(xs))
fn linset_is_nil {a: t0p} (xs: !set(a)):<> bool = funset_is_nil(_shared(xs))
fn linset_isnot_nil {a: t0p} (xs: !set(a)):<> bool = funset_isnot_nil(_shared(xs))
fn{a: t0p} linset_is_member (xs: !set(a), x: a):<> bool = funset_is_member<a>(_shared(xs), x)
fn{a: t0p} linset_isnot_member (xs: !set(a), x: a):<> bool = ~linset_is_member<a>(xs, x)

fn{a: t0p}{r: vt0p} _change (xs: &set(a) >> _, f: (&set_type(a) >> _) -<cloref1> r): r = let
  var members: set_type(a) = _shared(xs)
  val result = f(members)
in
  linset_free<a>(xs); xs := _owned(members); result
end

// Adds x, or removes it, and tells whether it was a member.
fn{a: t0p} linset_insert (xs: &set(a) >> _, x: a):<!wrt> bool =
  _change<a><bool>(xs, lam members => funset_insert<a>(members, x))
fn{a: t0p} linset_remove (xs: &set(a) >> _, x: a):<!wrt> bool =
  _change<a><bool>(xs, lam members => funset_remove<a>(members, x))

// Takes out the least member, or the greatest.
fn{a: t0p} linset_takeoutmin_opt (xs: &set(a) >> _):<!wrt> Option_vt(a) =
  _change<a><Option_vt(a)>(xs, lam members => funset_takeoutmin_opt<a>(members))
fn{a: t0p} linset_takeoutmin (xs: &set(a) >> _, res: &a? >> opt(a, b)):<!wrt> #[b: bool] bool(b) =
  _into_opt<a>(linset_takeoutmin_opt<a>(xs), res)
fn{a: t0p} linset_takeoutmax_opt (xs: &set(a) >> _):<!wrt> Option_vt(a) =
  _change<a><Option_vt(a)>(xs, lam members => funset_takeoutmax_opt<a>(members))
fn{a: t0p} linset_takeoutmax (xs: &set(a) >> _, res: &a? >> opt(a, b)):<!wrt> #[b: bool] bool(b) =
  _into_opt<a>(linset_takeoutmax_opt<a>(xs), res)

// The members, in rising order; linset_listize also frees the set.
fn{a: t0p} linset_listize1 (xs: !set(a)): List0_vt(a) =
  list_copy<a>(g1ofg0_list(funset_listize<a>(_shared(xs))))
fn{a: t0p} linset_listize (xs: set(a)): List0_vt(a) =
  let val members = linset_listize1<a>(xs) in linset_free<a>(xs); members end

// Calls the hook on each member, in rising order.
fn{a: t0p}{e: vt0p} linset_foreach_env (xs: !set(a), env: &e >> _): void = let
  implement funset_foreach$fwork<a><e> (x, env) = linset_foreach$fwork<a><e>(x, env)
in
  funset_foreach_env<a><e>(_shared(xs), env)
end
fn{a: t0p} linset_foreach (xs: !set(a)): void =
  let var env: void = () in linset_foreach_env<a><void>(xs, env) end
extern fun{a: t0p}{e: vt0p} linset_foreach$fwork (x: a, env: &e >> _): void

// Prints the members, with the hook's separator: by default a comma and a space.
fn{a: t0p} fprint_linset (out: FILEref, xs: !set(a)): void =
  _fprint_between<a>(out, list_vt2t(linset_listize1<a>(xs)), lam () => fprint_linset$sep<>(out))
extern fun{} fprint_linset$sep (out: FILEref): void
implement{} fprint_linset$sep (out) = fprint_string(out, ", ")
overload fprint with fprint_linset
