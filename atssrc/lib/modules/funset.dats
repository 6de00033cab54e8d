// Immutable sets as libats has them. Loaded by libats/SATS/funset_avltree.sats and its like.
// They are those of the ML library, with these differences and additions.

// The set of the items of a list, or of the hook's results on 0 to n - 1.
fn{a: t0p} funset_make_list (xs: List(a)):<> set(a) = $MAIN.funset_make_list<a>(g0ofg1_list(xs))
fn{a: t0p} funset_tabulate {n: nat} (n: int(n)): set(a) =
  funset_tabulate_cloref<a>(n, lam i => funset_tabulate$fopr<a>(i))
extern fun{a: t0p} funset_tabulate$fopr (i: intGte(0)): a

// Puts the least member, or the greatest, in a variable, and tells whether there was one.
fn{a: t0p} funset_getmin (xs: set(a), res: &a? >> opt(a, b)):<!wrt> #[b: bool] bool(b) =
  _into_opt<a>(funset_getmin_opt<a>(xs), res)
fn{a: t0p} funset_getmax (xs: set(a), res: &a? >> opt(a, b)):<!wrt> #[b: bool] bool(b) =
  _into_opt<a>(funset_getmax_opt<a>(xs), res)
fn{a: t0p} funset_takeoutmin
  (xs: &set(a) >> _, res: &a? >> opt(a, b)):<!wrt> #[b: bool] bool(b) =
  _into_opt<a>(funset_takeoutmin_opt<a>(xs), res)
fn{a: t0p} funset_takeoutmax
  (xs: &set(a) >> _, res: &a? >> opt(a, b)):<!wrt> #[b: bool] bool(b) =
  _into_opt<a>(funset_takeoutmax_opt<a>(xs), res)

// The members, or the hook's results on them, in rising order.
fn{a: t0p} funset_listize (xs: set(a)):<!wrt> List0_vt(a) =
  list_copy<a>(g1ofg0_list($MAIN.funset_listize<a>(xs)))
fn{a: t0p}{b: t0p} funset_flistize (xs: set(a)): List0_vt(b) =
  list_map_cloref<a><b>(list_vt2t(funset_listize<a>(xs)), lam x => funset_flistize$fopr<a><b>(x))
extern fun{a: t0p}{b: t0p} funset_flistize$fopr (x: a): b

// Prints the members, with a separator between them.
fn{a: t0p} fprint_funset_sep (out: FILEref, xs: set(a), separator: string): void =
  fprint_list0_sep<a>(out, $MAIN.funset_listize<a>(xs), separator)

// The height of the tree.
fn{a: t0p} funset_avltree_height (xs: set(a)):<> intGte(0) = max(g1ofg0(_height(_members(xs))), 0)
