// Immutable maps as libats has them. Loaded by libats/SATS/funmap_avltree.sats and its like.
// They are those of the ML library, with these differences and additions.

// The ML library's operations, which give an option.
#define funmap_search_opt $MAIN.funmap_search
#define funmap_insert_opt $MAIN.funmap_insert
#define funmap_takeout_opt $MAIN.funmap_takeout

// The same operations, which put the item in a variable and tell whether there was one.
fn{k, a: t0p} funmap_search (tree: map(k, a), key: k, res: &a? >> opt(a, b)): #[b: bool] bool(b) =
  _into_opt<a>($MAIN.funmap_search<k, a>(tree, key), res)
fn{k, a: t0p} funmap_insert
  (tree: &map(k, a) >> _, key: k, item: a, res: &a? >> opt(a, b)): #[b: bool] bool(b) =
  _into_opt<a>($MAIN.funmap_insert<k, a>(tree, key, item), res)
fn{k, a: t0p} funmap_takeout
  (tree: &map(k, a) >> _, key: k, res: &a? >> opt(a, b)): #[b: bool] bool(b) =
  _into_opt<a>($MAIN.funmap_takeout<k, a>(tree, key), res)

// Sets the item of a key.
fn{k, a: t0p} funmap_insert_any (tree: &map(k, a) >> _, key: k, item: a): void =
  tree := _map_with<k, a>(tree, @(key, item))

// The entries, or the hook's results on them, in rising order of their keys.
fn{k, a: t0p} funmap_listize (tree: map(k, a)):<!wrt> List0_vt(@(k, a)) =
  list_copy<@(k, a)>(g1ofg0_list($MAIN.funmap_listize<k, a>(tree)))
fn{k, a: t0p}{b: t0p} funmap_flistize (tree: map(k, a)): List0_vt(b) =
  list_map_cloref<@(k, a)><b>(list_vt2t(funmap_listize<k, a>(tree)), lam entry =>
    funmap_flistize$fopr<k, a><b>(entry.0, entry.1))
extern fun{k, a: t0p}{b: t0p} funmap_flistize$fopr (key: k, item: a): b

// The height of the tree.
fn{k, a: t0p} funmap_avltree_height (tree: map(k, a)):<> intGte(0) = max(g1ofg0(_height(tree)), 0)
