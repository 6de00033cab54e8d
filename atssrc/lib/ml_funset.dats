// Immutable ordered sets. A function that changes one assigns to its variable.

// A set.
datatype set (a: t0p) =
  | _Set (a) of (map(a, void))
stadef set_type = set

// The order of members, by default that of gcompare_val_val.
extern fun{a: t0p} compare_elt_elt (x: a, y: a):<> int
implement{a} compare_elt_elt (x, y) = gcompare_val_val<a>(x, y)

fn _members {a: t0p} (xs: set(a)): map(a, void) = case+ xs of _Set(tree) => tree

fn{a: t0p} _set_with (xs: set(a), x: a): set(a) = let
  implement compare_key_key<a> (x, y) = compare_elt_elt<a>(x, y)
in
  _Set{a}(_map_with<a, void>(_members(xs), @(x, ())))
end

fn{a: t0p} _set_without (xs: set(a), x: a): set(a) = let
  implement compare_key_key<a> (x, y) = compare_elt_elt<a>(x, y)
in
  _Set{a}(_map_without<a, void>(_members(xs), x))
end

// The set of no member, of one, of the items of a list, or of f(0) to f(n - 1).
fn funset_nil {a: t0p} ():<> set(a) = _Set{a}(funmap_nil{a, void}())
fn{a: t0p} funset_sing (x: a):<> set(a) = _set_with<a>(funset_nil{a}(), x)
fn{a: t0p} funset_make_list (xs: list0(a)): set(a) =
  list0_foldleft<set(a)><a>(xs, funset_nil{a}(), lam (ys, x) => _set_with<a>(ys, x))
fn{a: t0p} funset_tabulate_cloref {n: nat} (n: int(n), f: cfun(natLt(n), a)): set(a) =
  funset_make_list<a>(list0_tabulate<a>(n, f))
#define funset_make_nil funset_nil
#define funset_make_sing funset_sing

// Tests for the empty set.
fn funset_is_nil {a: t0p} (xs: set(a)):<> bool = funmap_is_nil(_members(xs))
fn funset_isnot_nil {a: t0p} (xs: set(a)):<> bool = ~funset_is_nil(xs)

// The number of members.
fn{a: t0p} funset_size (xs: set(a)):<> size_t = funmap_size<a, void>(_members(xs))

// Tests for a member.
fn{a: t0p} funset_is_member (xs: set(a), x: a):<> bool = let
  implement compare_key_key<a> (x, y) = compare_elt_elt<a>(x, y)
in
  option2bool_vt<void>(funmap_search<a, void>(_members(xs), x))
end
fn{a: t0p} funset_isnot_member (xs: set(a), x: a):<> bool = ~funset_is_member<a>(xs, x)

// Adds x, or removes it, and tells whether it was a member.
fn{a: t0p} funset_insert (xs: &set(a) >> _, x: a):<!wrt> bool =
  funset_is_member<a>(xs, x) || (xs := _set_with<a>(xs, x); false)
fn{a: t0p} funset_remove (xs: &set(a) >> _, x: a):<!wrt> bool =
  funset_is_member<a>(xs, x) && (xs := _set_without<a>(xs, x); true)

// The least member, or the greatest; the takeout forms also remove it.
fn{a: t0p} funset_getmin_opt (xs: set(a)):<> Option_vt(a) =
  case+ _members(xs) of
  | _Leaf() => None_vt()
  | _Node(_, left, entry, _) => let val (x, _) = _map_least{a, void}(left, entry) in Some_vt(x) end
fn{a: t0p} funset_getmax_opt (xs: set(a)):<> Option_vt(a) =
  case+ _members(xs) of
  | _Leaf() => None_vt()
  | _Node(_, _, entry, right) =>
    let val (x, _) = _map_greatest{a, void}(right, entry) in Some_vt(x) end
fn{a: t0p} _set_takeout (xs: &set(a) >> _, found: Option_vt(a)): Option_vt(a) =
  case+ found of ~Some_vt(x) => (xs := _set_without<a>(xs, x); Some_vt(x)) | ~None_vt() => None_vt()
fn{a: t0p} funset_takeoutmin_opt (xs: &set(a) >> _):<> Option_vt(a) =
  _set_takeout<a>(xs, funset_getmin_opt<a>(xs))
fn{a: t0p} funset_takeoutmax_opt (xs: &set(a) >> _):<> Option_vt(a) =
  _set_takeout<a>(xs, funset_getmax_opt<a>(xs))

// The members of either set, of both, of the first alone, or of just one.
fn{a: t0p} funset_union (xs: set(a), ys: set(a)):<> set(a) =
  list0_foldleft<set(a)><a>(funset_listize<a>(xs), ys, lam (zs, x) => _set_with<a>(zs, x))
fn{a: t0p} funset_intersect (xs: set(a), ys: set(a)):<> set(a) =
  funset_differ<a>(xs, funset_differ<a>(xs, ys))
fn{a: t0p} funset_differ (xs: set(a), ys: set(a)):<> set(a) =
  list0_foldleft<set(a)><a>(funset_listize<a>(ys), xs, lam (zs, y) => _set_without<a>(zs, y))
fn{a: t0p} funset_symdiff (xs: set(a), ys: set(a)):<> set(a) =
  funset_union<a>(funset_differ<a>(xs, ys), funset_differ<a>(ys, xs))

// Whether the first set is within the second, around it, or equal to it.
fn{a: t0p} funset_is_subset (xs: set(a), ys: set(a)):<> bool =
  list0_forall<a>(funset_listize<a>(xs), lam x => funset_is_member<a>(ys, x))
fn{a: t0p} funset_is_supset (xs: set(a), ys: set(a)):<> bool = funset_is_subset<a>(ys, xs)
fn{a: t0p} funset_equal (xs: set(a), ys: set(a)):<> bool =
  funset_is_subset<a>(xs, ys) && funset_is_subset<a>(ys, xs)

// Compares two sets by their greatest members that differ.
fn{a: t0p} funset_compare (xs: set(a), ys: set(a)):<> Sgn = g0int_sgn(list0_compare<a>(
  list0_reverse<a>(funset_listize<a>(xs)), list0_reverse<a>(funset_listize<a>(ys)),
  lam (x, y) => compare_elt_elt<a>(x, y)))

// The members, in rising order.
fn{a: t0p} funset_listize (xs: set(a)):<> list0(a) =
  list0_map<@(a, void)><a>(funmap_listize<a, void>(_members(xs)), lam entry => entry.0)
fn{a: t0p} funset_streamize (xs: set(a)):<> stream_vt(a) =
  streamize_list0_elt<a>(funset_listize<a>(xs))

// Calls f, or the hook, on each member, in rising order.
fn{a: t0p}{e: vt0p} funset_foreach_env (xs: set(a), env: &e >> _): void = let
  implement _map_step<a, void><e> (x, _, env) = funset_foreach$fwork<a><e>(x, env)
in
  _map_walk<a, void><e>(_members(xs), env)
end
fn{a: t0p} funset_foreach (xs: set(a)): void =
  let var env: void = () in funset_foreach_env<a><void>(xs, env) end
extern fun{a: t0p}{e: vt0p} funset_foreach$fwork (x: a, env: &e >> _): void
fn{a: t0p} funset_foreach_cloref (xs: set(a), f: cfun(a, void)): void =
  list0_foreach<a>(funset_listize<a>(xs), f)

// Prints the members, with the hook's separator: by default a comma and a space.
fn{a: t0p} fprint_funset (out: FILEref, xs: set(a)): void =
  _fprint_between<a>(out, g1ofg0_list(funset_listize<a>(xs)), lam () => fprint_funset$sep<>(out))
extern fun{} fprint_funset$sep (out: FILEref): void
implement{} fprint_funset$sep (out) = fprint_string(out, ", ")
overload fprint with fprint_funset

// The operations for one type of member, in a record.
typedef set_modtype (a: t0p) = $rec{
  nil = () -<> set(a), sing = a -> set(a), make_list = list0(a) -> set(a),
  size = set(a) -<> size_t, is_nil = set(a) -<> bool, isnot_nil = set(a) -<> bool,
  insert = (&set(a) >> _, a) -> bool, remove = (&set(a) >> _, a) -> bool,
  union = (set(a), set(a)) -<> set(a), intersect = (set(a), set(a)) -<> set(a),
  listize = set(a) -<> list0(a), streamize = set(a) -<> stream_vt(a)
}
fn{a: t0p} funset_make_module (): set_modtype(a) = $rec{
  nil = funset_nil{a}, sing = funset_sing<a>, make_list = funset_make_list<a>,
  size = funset_size<a>, is_nil = funset_is_nil{a}, isnot_nil = funset_isnot_nil{a},
  insert = funset_insert<a>, remove = funset_remove<a>,
  union = funset_union<a>, intersect = funset_intersect<a>,
  listize = funset_listize<a>, streamize = funset_streamize<a>
}
