// Hash tables. They list their entries in the order that ATS2's do.

typedef _entry (k: t0p, a: t0p) = @(k, ref(a))

// A mutable table from keys to items. With the library's hash and equality, it stands on a dict.
abstype hashtbl (t@ype, t@ype)

// The hash of a key. Integers, chars and strings have one; equal keys must have equal hashes.
extern fun{k: t0p} hash_key (key: k):<> ulint
extern fun _hash_int (key: int): ulint = "rt#hashes.of_int"
extern fun _hash_string (key: string): ulint = "rt#hashes.of_string"
implement(k: tkind) hash_key<g0int(k)> (key) = _hash_int(g0int2int<k, int_kind>(key))
implement(k: tkind) hash_key<g0uint(k)> (key) = _hash_int(g0uint2int<k, int_kind>(key))
implement hash_key<char> (key) = _hash_int(char2int0(key))
implement hash_key<string> (key) = _hash_string(key)

// Whether two keys are equal, by default under gequal_val_val.
extern fun{k: t0p} equal_key_key (x: k, y: k):<> bool
implement{k} equal_key_key (x, y) = gequal_val_val<k>(x, y)

// An empty table with this many chains; it grows as needed.
fn{k, a: t0p} hashtbl_make_nil (capacity: sizeGte(1)): hashtbl(k, a) = _table{k, a}(capacity)
extern fun _table {k, a: t0p} (capacity: size_t): hashtbl(k, a) = "rt#tables.Table"

fn{k: t0p} _has_plain_keys (): bool = _is_default(hash_key<k>) && _is_default(equal_key_key<k>)
extern fun _table_get {k, a: t0p} (table: hashtbl(k, a), key: k): Option_vt(a) = "prim#table_get"
extern fun _table_pop {k, a: t0p} (table: hashtbl(k, a), key: k): Option_vt(a) = "prim#table_pop"
extern fun _table_put {k, a: t0p} (table: hashtbl(k, a), key: k, item: a): void = "prim#table_put"
extern fun _table_insert_any {k, a: t0p} (table: hashtbl(k, a), key: k, item: a): void =
  "rt#tables.insert_any"
extern fun _table_takeout {k, a: t0p} (table: hashtbl(k, a), key: k): Option_vt(a) =
  "rt#tables.take_out"
extern fun _table_use_chars {k, a: t0p} (table: hashtbl(k, a)): void = "rt#tables.use_chars"
// It only takes a key, so its body for `char` serves the same types as that of hash_key.
extern fun{k: t0p} _note_key {other, a: t0p} (table: hashtbl(other, a), key: k): void
implement{k} _note_key (table, key) = ()
implement _note_key<char> (table, key) = _table_use_chars(table)

extern fun _unchained {k, a: t0p} (table: hashtbl(k, a)): list0(_entry(k, a)) =
  "rt#tables.unchained"
extern fun _chain {k, a: t0p} (table: hashtbl(k, a), hash: ulint): list0(_entry(k, a)) =
  "rt#tables.chain"
extern fun _chain_add {k, a: t0p} (table: hashtbl(k, a), hash: ulint, entry: _entry(k, a)): void =
  "rt#tables.add"
extern fun _chain_remove {k, a: t0p} (table: hashtbl(k, a), hash: ulint, at: int): Option_vt(a) =
  "rt#tables.remove"
fn{k, a: t0p} _chained_hash (table: hashtbl(k, a), key: k): ulint = (
  list0_foreach<_entry(k, a)>(_unchained{k, a}(table), lam entry =>
    _chain_add{k, a}(table, hash_key<k>(entry.0), entry));
  hash_key<k>(key))

extern fun _entries {k, a: t0p} (table: hashtbl(k, a)): list0(_entry(k, a)) = "rt#tables.entries"
extern fun _table_items {k, a: t0p} (table: hashtbl(k, a)): list0(@(k, a)) = "rt#tables.items"
extern fun _table_clear {k, a: t0p} (table: hashtbl(k, a)): void = "rt#tables.clear"

// The number of entries, and of chains.
extern fun hashtbl_get_size {k, a: t0p} (table: hashtbl(k, a)): sizeGte(0) = "rt#tables.size"
extern fun hashtbl_get_capacity {k, a: t0p} (table: hashtbl(k, a)): sizeGte(1) =
  "rt#tables.capacity"
overload size with hashtbl_get_size
overload capacity with hashtbl_get_capacity

// The item of a key.
fn{k, a: t0p} hashtbl_search (table: hashtbl(k, a), key: k): Option_vt(a) =
  if _has_plain_keys<k>() then _table_get{k, a}(table, key)
  else let
    val chain = _chain{k, a}(table, _chained_hash<k, a>(table, key))
  in
    _ref_content<a>(list0_assoc_opt<k, ref(a)>(chain, key, lam (x, y) => equal_key_key<k>(x, y)))
  end

// Sets the item of a key, and gives the one that it replaces.
fn{k, a: t0p} hashtbl_insert (table: hashtbl(k, a), key: k, item: a): Option_vt(a) =
  if _has_plain_keys<k>() then let
    val () = _note_key<k>(table, key)
    val old = _table_pop{k, a}(table, key)
  in
    _table_put{k, a}(table, key, item); old
  end else let val old = hashtbl_takeout<k, a>(table, key) in
    hashtbl_insert_any<k, a>(table, key, item); old
  end

// Adds an entry, which hides any other with the same key.
fn{k, a: t0p} hashtbl_insert_any (table: hashtbl(k, a), key: k, item: a): void =
  if _is_default(hash_key<k>) then
    (_note_key<k>(table, key); _table_insert_any{k, a}(table, key, item))
  else _chain_add{k, a}(table, _chained_hash<k, a>(table, key), @(key, ref<a>(item)))

// Removes the entry of a key, and gives its item.
fn{k, a: t0p} hashtbl_takeout (table: hashtbl(k, a), key: k): Option_vt(a) =
  if _has_plain_keys<k>() then _table_takeout{k, a}(table, key)
  else let
    val hash = _chained_hash<k, a>(table, key)
    val position = list0_find_index<_entry(k, a)>(_chain{k, a}(table, hash), lam entry =>
      equal_key_key<k>(key, entry.0))
  in
    if position < 0 then None_vt() else _chain_remove{k, a}(table, hash, position)
  end

// Removes the entry of a key, and tells whether there was one.
fn{k, a: t0p} hashtbl_remove (table: hashtbl(k, a), key: k): bool =
  option2bool_vt<a>(hashtbl_takeout<k, a>(table, key))

// All the entries; hashtbl_takeout_all also removes them.
fn{k, a: t0p} hashtbl_listize1 (table: hashtbl(k, a)): list0(@(k, a)) = _table_items{k, a}(table)
fn{k, a: t0p} hashtbl_takeout_all (table: hashtbl(k, a)): list0(@(k, a)) =
  let val entries = hashtbl_listize1<k, a>(table) in _table_clear{k, a}(table); entries end
#define hashtbl_listize0 hashtbl_takeout_all

// Calls f, or the hook, on each key and its item, which it may change.
fn{k, a: t0p}{e: vt0p} hashtbl_foreach_env (table: hashtbl(k, a), env: &e >> _): void = let
  fun loop (entries: list0(_entry(k, a)), env: &e >> _): void =
    case+ entries of
    | list0_nil() => ()
    | list0_cons((key, cell), rest) => let
        var item: a = !cell
      in
        hashtbl_foreach$fwork<k, a><e>(key, item, env); !cell := item; loop(rest, env)
      end
in
  loop(_entries{k, a}(table), env)
end
fn{k, a: t0p} hashtbl_foreach (table: hashtbl(k, a)): void =
  let var env: void = () in hashtbl_foreach_env<k, a><void>(table, env) end
fn{k, a: t0p} hashtbl_foreach_cloref (table: hashtbl(k, a), f: (k, &a >> _) -<cloref1> void): void =
  let
    implement hashtbl_foreach$fwork<k, a><void> (key, item, env) = f(key, item)
  in
    hashtbl_foreach<k, a>(table)
  end
extern fun{k, a: t0p}{e: vt0p} hashtbl_foreach$fwork (key: k, item: &a >> _, env: &e >> _): void

fn{k, a: t0p} _fprint_entries (out: FILEref, entries: list0(@(k, a))): void =
  list_iforeach_cloref<@(k, a)>(g1ofg0_list(entries), lam (i, entry) => (
    (if i > 0 then fprint_hashtbl$sep<>(out));
    fprint_val<k>(out, entry.0); fprint_hashtbl$mapto<>(out); fprint_val<a>(out, entry.1)))

// Prints the entries with fprint_val; the hooks give "; " between them and "->" within one.
fn{k, a: t0p} fprint_hashtbl (out: FILEref, table: hashtbl(k, a)): void =
  _fprint_entries<k, a>(out, hashtbl_listize1<k, a>(table))
fn{k, a: t0p} fprint_hashtbl_sep_mapto
  (out: FILEref, table: hashtbl(k, a), separator: string, arrow: string): void = let
  implement fprint_hashtbl$sep<> (out) = fprint_string(out, separator)
  implement fprint_hashtbl$mapto<> (out) = fprint_string(out, arrow)
in
  fprint_hashtbl<k, a>(out, table)
end
extern fun{} fprint_hashtbl$sep (out: FILEref): void
extern fun{} fprint_hashtbl$mapto (out: FILEref): void
implement{} fprint_hashtbl$sep (out) = fprint_string(out, "; ")
implement{} fprint_hashtbl$mapto (out) = fprint_string(out, "->")
overload fprint with fprint_hashtbl
