// Hash tables. They list their entries in the order that ATS2's do.

typedef _entry (k: t0p, a: t0p) = @(k, ref(a))
typedef _chain (k: t0p, a: t0p) = list0(_entry(k, a))

// A mutable table from keys to items.
datatype hashtbl (k: t0p, a: t0p) =
  | _Table (k, a) of (ref(array0(_chain(k, a))), ref(int))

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
fn{k, a: t0p} hashtbl_make_nil (capacity: sizeGte(1)): hashtbl(k, a) =
  _Table{k, a}(ref<array0(_chain(k, a))>(_empty_chains<k, a>(capacity)), ref<int>(0))

fn{k, a: t0p} _empty_chains (count: size_t): array0(_chain(k, a)) =
  array0_make_elt_size<_chain(k, a)>(count, list0_nil())

fn _chains {k, a: t0p} (table: hashtbl(k, a)): array0(_chain(k, a)) =
  case+ table of _Table(chains, _) => !chains

fn{k, a: t0p} _chain_of (chains: array0(_chain(k, a)), key: k): size_t =
  g0uint2uint<ulint_kind, size_kind>(hash_key<k>(key)) mod array0_get_size(chains)

fn{k, a: t0p} _add_entry (chains: array0(_chain(k, a)), entry: _entry(k, a)): void =
  let val i = _chain_of<k, a>(chains, entry.0) in chains[i] := list0_cons(entry, chains[i]) end

fn{k, a: t0p} _entries (table: hashtbl(k, a)): _chain(k, a) =
  list0_concat<_entry(k, a)>(list0_of_list_vt(_array_items(_array0_items(_chains(table)))))

// The number of entries, and of chains.
fn hashtbl_get_size {k, a: t0p} (table: hashtbl(k, a)): sizeGte(0) =
  case+ table of _Table(_, size) => g1ofg0(g0int2uint_int_size(!size))
fn hashtbl_get_capacity {k, a: t0p} (table: hashtbl(k, a)): sizeGte(1) =
  max(g1ofg0(array0_get_size(_chains(table))), i2sz(1))
overload size with hashtbl_get_size
overload capacity with hashtbl_get_capacity

// The item of a key.
fn{k, a: t0p} hashtbl_search (table: hashtbl(k, a), key: k): Option_vt(a) = let
  val chains = _chains(table)
  val chain = chains[_chain_of<k, a>(chains, key)]
in
  case+ list0_assoc_opt<k, ref(a)>(chain, key, lam (x, y) => equal_key_key<k>(x, y)) of
  | ~Some_vt(cell) => Some_vt(!cell)
  | ~None_vt() => None_vt()
end

// Sets the item of a key, and gives the one that it replaces.
fn{k, a: t0p} hashtbl_insert (table: hashtbl(k, a), key: k, item: a): Option_vt(a) =
  let val old = hashtbl_takeout<k, a>(table, key) in
    hashtbl_insert_any<k, a>(table, key, item); old
  end

// Adds an entry, which hides any other with the same key.
fn{k, a: t0p} hashtbl_insert_any (table: hashtbl(k, a), key: k, item: a): void = let
  val+ _Table(chains, size) = table
  val capacity = array0_get_size(!chains)
in
  _add_entry<k, a>(!chains, @(key, ref<a>(item)));
  !size := !size + 1;
  if !size >= 5 * sz2i(capacity) then let
    val grown = _empty_chains<k, a>(2 * capacity)
  in
    list0_rforeach<_entry(k, a)>(_entries<k, a>(table), lam entry =>
      _add_entry<k, a>(grown, entry));
    !chains := grown
  end
end

// Removes the entry of a key, and gives its item.
fn{k, a: t0p} hashtbl_takeout (table: hashtbl(k, a), key: k): Option_vt(a) = let
  val+ _Table(_, size) = table
  val chains = _chains(table)
  val i = _chain_of<k, a>(chains, key)
  val chain = chains[i]
  val position = list0_find_index<_entry(k, a)>(chain, lam entry => equal_key_key<k>(key, entry.0))
in
  if position < 0 then None_vt()
  else let
    val (_, cell) = list0_nth_exn<_entry(k, a)>(chain, position)
  in
    chains[i] := list0_remove_at_exn<_entry(k, a)>(chain, position);
    !size := !size - 1;
    Some_vt(!cell)
  end
end

// Removes the entry of a key, and tells whether there was one.
fn{k, a: t0p} hashtbl_remove (table: hashtbl(k, a), key: k): bool =
  option2bool_vt<a>(hashtbl_takeout<k, a>(table, key))

// All the entries; hashtbl_takeout_all also removes them.
fn{k, a: t0p} hashtbl_listize1 (table: hashtbl(k, a)): list0(@(k, a)) =
  list0_map<_entry(k, a)><@(k, a)>(_entries<k, a>(table), lam entry => @(entry.0, !(entry.1)))
fn{k, a: t0p} hashtbl_takeout_all (table: hashtbl(k, a)): list0(@(k, a)) = let
  val+ _Table(chains, size) = table
  val entries = hashtbl_listize1<k, a>(table)
in
  !chains := _empty_chains<k, a>(array0_get_size(!chains)); !size := 0; entries
end
#define hashtbl_listize0 hashtbl_takeout_all

// Calls f, or the hook, on each key and its item, which it may change.
fn{k, a: t0p}{e: vt0p} hashtbl_foreach_env (table: hashtbl(k, a), env: &e >> _): void = let
  fun loop (entries: _chain(k, a), env: &e >> _): void =
    case+ entries of
    | list0_nil() => ()
    | list0_cons((key, cell), rest) => let
        var item: a = !cell
      in
        hashtbl_foreach$fwork<k, a><e>(key, item, env); !cell := item; loop(rest, env)
      end
in
  loop(_entries<k, a>(table), env)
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
