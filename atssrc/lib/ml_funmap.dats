// Immutable maps, ordered by their keys. A function that changes one assigns to its variable.

// A map from keys to items: a tree in which the heights of two siblings differ by at most one.
datatype map (k: t0p, a: t0p) =
  | _Leaf (k, a) of ()
  | _Node (k, a) of (int, map(k, a), @(k, a), map(k, a))

// The order of keys, by default that of gcompare_val_val.
extern fun{k: t0p} compare_key_key (x: k, y: k):<> int
implement{k} compare_key_key (x, y) = gcompare_val_val<k>(x, y)

fn _height {k, a: t0p} (tree: map(k, a)): int =
  case+ tree of _Leaf() => 0 | _Node(height, _, _, _) => height

fn _node {k, a: t0p} (left: map(k, a), entry: @(k, a), right: map(k, a)): map(k, a) =
  _Node(1 + max(_height(left), _height(right)), left, entry, right)

fn _rotate_left {k, a: t0p} (left: map(k, a), entry: @(k, a), right: map(k, a)): map(k, a) =
  case- right of
  | _Node(_, inner, top, outer) => _node{k, a}(_node{k, a}(left, entry, inner), top, outer)

fn _rotate_right {k, a: t0p} (left: map(k, a), entry: @(k, a), right: map(k, a)): map(k, a) =
  case- left of
  | _Node(_, outer, top, inner) => _node{k, a}(outer, top, _node{k, a}(inner, entry, right))

// Joins two trees whose heights differ by at most two.
fn _balance {k, a: t0p} (left: map(k, a), entry: @(k, a), right: map(k, a)): map(k, a) =
  case+ (left, right) of
  | (_Node(height, outer, top, inner), _) when height > _height(right) + 1 =>
    if _height(inner) > _height(outer) then
      _rotate_right{k, a}(_rotate_left{k, a}(outer, top, inner), entry, right)
    else _rotate_right{k, a}(left, entry, right)
  | (_, _Node(height, inner, top, outer)) when height > _height(left) + 1 =>
    if _height(inner) > _height(outer) then
      _rotate_left{k, a}(left, entry, _rotate_right{k, a}(inner, top, outer))
    else _rotate_left{k, a}(left, entry, right)
  | (_, _) => _node{k, a}(left, entry, right)

fun{k, a: t0p} _map_with (tree: map(k, a), new: @(k, a)): map(k, a) =
  case+ tree of
  | _Leaf() => _node{k, a}(tree, new, tree)
  | _Node(_, left, entry, right) => let
      val sign = compare_key_key<k>(new.0, entry.0)
    in
      if sign < 0 then _balance{k, a}(_map_with<k, a>(left, new), entry, right)
      else if sign > 0 then _balance{k, a}(left, entry, _map_with<k, a>(right, new))
      else _node{k, a}(left, new, right)
    end

fun _map_least {k, a: t0p} (tree: map(k, a), above: @(k, a)): @(k, a) =
  case+ tree of _Leaf() => above | _Node(_, left, entry, _) => _map_least{k, a}(left, entry)

fun _map_greatest {k, a: t0p} (tree: map(k, a), below: @(k, a)): @(k, a) =
  case+ tree of _Leaf() => below | _Node(_, _, entry, right) => _map_greatest{k, a}(right, entry)

fun{k, a: t0p} _map_without (tree: map(k, a), key: k): map(k, a) =
  case+ tree of
  | _Leaf() => tree
  | _Node(_, left, entry, right) => let
      val sign = compare_key_key<k>(key, entry.0)
    in
      if sign < 0 then _balance{k, a}(_map_without<k, a>(left, key), entry, right)
      else if sign > 0 then _balance{k, a}(left, entry, _map_without<k, a>(right, key))
      else if funmap_is_nil(right) then left
      else let val next = _map_least{k, a}(right, entry) in
        _balance{k, a}(left, next, _map_without<k, a>(right, next.0))
      end
    end

// The empty map, and the tests for it.
fn funmap_nil {k, a: t0p} ():<> map(k, a) = _Leaf()
fn funmap_is_nil {k, a: t0p} (tree: map(k, a)):<> bool = _height(tree) = 0
fn funmap_isnot_nil {k, a: t0p} (tree: map(k, a)):<> bool = _height(tree) > 0
stadef map_type = map
#define funmap_make_nil funmap_nil
overload iseqz with funmap_is_nil
overload isneqz with funmap_isnot_nil

// The number of entries.
fn{k, a: t0p} funmap_size (tree: map(k, a)):<> size_t =
  i2sz(list0_length<@(k, a)>(funmap_listize<k, a>(tree)))
overload size with funmap_size

// The item of a key.
fun{k, a: t0p} funmap_search (tree: map(k, a), key: k): Option_vt(a) =
  case+ tree of
  | _Leaf() => None_vt()
  | _Node(_, left, entry, right) => let
      val sign = compare_key_key<k>(key, entry.0)
    in
      if sign = 0 then Some_vt(entry.1)
      else funmap_search<k, a>(if sign < 0 then left else right, key)
    end

// Sets the item of a key, and gives the one that it replaces.
fn{k, a: t0p} funmap_insert (tree: &map(k, a) >> _, key: k, item: a): Option_vt(a) =
  let val old = funmap_search<k, a>(tree, key) in
    tree := _map_with<k, a>(tree, @(key, item)); old
  end

// Removes the entry of a key, and gives its item, or whether there was one.
fn{k, a: t0p} funmap_takeout (tree: &map(k, a) >> _, key: k): Option_vt(a) =
  let val old = funmap_search<k, a>(tree, key) in tree := _map_without<k, a>(tree, key); old end
fn{k, a: t0p} funmap_remove (tree: &map(k, a) >> _, key: k): bool =
  option2bool_vt<a>(funmap_takeout<k, a>(tree, key))

// The entries, in rising order of their keys.
fn{k, a: t0p} funmap_listize (tree: map(k, a)): list0(@(k, a)) = let
  fun onto (tree: map(k, a), later: list0(@(k, a))): list0(@(k, a)) =
    case+ tree of
    | _Leaf() => later
    | _Node(_, left, entry, right) => onto(left, list0_cons(entry, onto(right, later)))
in
  onto(tree, list0_nil())
end
fn{k, a: t0p} funmap_streamize (tree: map(k, a)):<!wrt> stream_vt(@(k, a)) =
  streamize_list0_elt<@(k, a)>(funmap_listize<k, a>(tree))

fun{k, a: t0p}{e: vt0p} _map_walk (tree: map(k, a), env: &e >> _): void =
  case+ tree of
  | _Leaf() => ()
  | _Node(_, left, entry, right) => (
    _map_walk<k, a><e>(left, env);
    _map_step<k, a><e>(entry.0, entry.1, env);
    _map_walk<k, a><e>(right, env))
extern fun{k, a: t0p}{e: vt0p} _map_step (key: k, item: a, env: &e >> _): void

// Calls f, or the hook, on each key and its item, in rising order.
fn{k, a: t0p}{e: vt0p} funmap_foreach_env (tree: map(k, a), env: &e >> _): void = let
  implement _map_step<k, a><e> (key, item, env) =
    let var item: a = item in funmap_foreach$fwork<k, a><e>(key, item, env) end
in
  _map_walk<k, a><e>(tree, env)
end
fn{k, a: t0p} funmap_foreach (tree: map(k, a)): void =
  let var env: void = () in funmap_foreach_env<k, a><void>(tree, env) end
extern fun{k, a: t0p}{e: vt0p} funmap_foreach$fwork (key: k, item: &a >> _, env: &e >> _): void
fn{k, a: t0p} funmap_foreach_cloref (tree: map(k, a), f: cfun(k, a, void)): void =
  list0_foreach<@(k, a)>(funmap_listize<k, a>(tree), lam entry => f(entry.0, entry.1))

// Prints the entries as fprint_hashtbl does, with hooks of its own.
fn{k, a: t0p} fprint_funmap (out: FILEref, tree: map(k, a)): void = let
  implement fprint_hashtbl$sep<> (out) = fprint_funmap$sep<>(out)
  implement fprint_hashtbl$mapto<> (out) = fprint_funmap$mapto<>(out)
in
  _fprint_entries<k, a>(out, funmap_listize<k, a>(tree))
end
extern fun{} fprint_funmap$sep (out: FILEref): void
extern fun{} fprint_funmap$mapto (out: FILEref): void
implement{} fprint_funmap$sep (out) = fprint_string(out, "; ")
implement{} fprint_funmap$mapto (out) = fprint_string(out, "->")
overload fprint with fprint_funmap

// The operations for one type of key and of item, in a record.
typedef map_modtype (k: t0p, a: t0p) = $rec{
  nil = () -<> map(k, a), size = map(k, a) -<> size_t,
  is_nil = map(k, a) -<> bool, isnot_nil = map(k, a) -<> bool,
  search = (map(k, a), k) -> Option_vt(a), insert = (&map(k, a) >> _, k, a) -> Option_vt(a),
  remove = (&map(k, a) >> _, k) -> bool, takeout = (&map(k, a) >> _, k) -> Option_vt(a),
  listize = map(k, a) -> list0(@(k, a)), streamize = map(k, a) -> stream_vt(@(k, a))
}
fn{k, a: t0p} funmap_make_module (): map_modtype(k, a) = $rec{
  nil = funmap_nil{k, a}, size = funmap_size<k, a>,
  is_nil = funmap_is_nil{k, a}, isnot_nil = funmap_isnot_nil{k, a},
  search = funmap_search<k, a>, insert = funmap_insert<k, a>,
  remove = funmap_remove<k, a>, takeout = funmap_takeout<k, a>,
  listize = funmap_listize<k, a>, streamize = funmap_streamize<k, a>
}
