// Lists of integers as indices, with their lemmas. Loaded by libats/SATS/ilist_prf.sats
// or gflist.sats.

// A list of integers that exists only in types.
datasort ilist =
  | ilist_nil of ()
  | ilist_cons of (int, ilist)
stadef ilist_sing (x: int) = ilist_cons(x, ilist_nil)

// Two lists are the same; ILISTEQ2 shows it item by item.
dataprop ILISTEQ (ilist, ilist) =
  | {p: ilist} ILISTEQ (p, p) of ()
dataprop ILISTEQ2 (ilist, ilist) =
  | ILISTEQ2nil (ilist_nil, ilist_nil) of ()
  | {x: int} {p, q: ilist} ILISTEQ2cons (ilist_cons(x, p), ilist_cons(x, q)) of ILISTEQ2(p, q)
extern praxi ILISTEQ_refl {p: ilist} (): ILISTEQ(p, p)
extern praxi ILISTEQ_symm {p, q: ilist} (a: ILISTEQ(p, q)): ILISTEQ(q, p)
extern praxi ILISTEQ_tran {p, q, r: ilist} (a: ILISTEQ(p, q), b: ILISTEQ(q, r)): ILISTEQ(p, r)
extern praxi ILISTEQ2_elim {p, q: ilist} (a: ILISTEQ2(p, q)): ILISTEQ(p, q)

// A list has an item; the bool tells whether it has none.
dataprop ISCONS (ilist) =
  | {x: int} {p: ilist} ISCONS (ilist_cons(x, p)) of ()
dataprop ISEMP (ilist, bool) =
  | ISEMPnil (ilist_nil, true) of ()
  | {x: int} {p: ilist} ISEMPcons (ilist_cons(x, p), false) of ()

// The int is the length of the list.
dataprop LENGTH (ilist, int) =
  | LENGTHnil (ilist_nil, 0) of ()
  | {x: int} {p: ilist} {n: nat} LENGTHcons (ilist_cons(x, p), n + 1) of LENGTH(p, n)
extern praxi length_istot {p: ilist} (): [n: nat] LENGTH(p, n)
extern praxi length_isfun {p: ilist} {m, n: int} (a: LENGTH(p, m), b: LENGTH(p, n)): [m == n] void
extern praxi length_isnat {p: ilist} {n: int} (a: LENGTH(p, n)): [n >= 0] void

// The last list is the first with the int at its end.
dataprop SNOC (ilist, int, ilist) =
  | {x: int} SNOCnil (ilist_nil, x, ilist_sing(x)) of ()
  | {y: int} {p: ilist} {x: int} {q: ilist} SNOCcons (ilist_cons(y, p), x, ilist_cons(y, q))
    of SNOC(p, x, q)
extern praxi snoc_istot {p: ilist} {x: int} (): [q: ilist] SNOC(p, x, q)
extern praxi snoc_isfun {p: ilist} {x: int} {q, r: ilist}
  (a: SNOC(p, x, q), b: SNOC(p, x, r)): ILISTEQ(q, r)
extern praxi lemma_snoc_length {p: ilist} {x: int} {q: ilist} {n: int}
  (a: SNOC(p, x, q), b: LENGTH(p, n)): LENGTH(q, n + 1)

// The third list is the first and then the second.
dataprop APPEND (ilist, ilist, ilist) =
  | {q: ilist} APPENDnil (ilist_nil, q, q) of ()
  | {x: int} {p: ilist} {q: ilist} {r: ilist} APPENDcons (ilist_cons(x, p), q, ilist_cons(x, r))
    of APPEND(p, q, r)
extern praxi append_istot {p, q: ilist} (): [r: ilist] APPEND(p, q, r)
extern praxi append_isfun {p, q: ilist} {r, s: ilist}
  (a: APPEND(p, q, r), b: APPEND(p, q, s)): ILISTEQ(r, s)
extern praxi append_unit_left {p: ilist} (): APPEND(ilist_nil, p, p)
extern praxi append_unit_right {p: ilist} (): APPEND(p, ilist_nil, p)
extern praxi append_sing {x: int} {p: ilist} (): APPEND(ilist_sing(x), p, ilist_cons(x, p))
extern praxi lemma_append_length {p, q: ilist} {r: ilist} {m, n: int}
  (a: APPEND(p, q, r), b: LENGTH(p, m), c: LENGTH(q, n)): LENGTH(r, m + n)
extern praxi lemma_append_snoc {p: ilist} {x: int} {q: ilist} {px: ilist} {r: ilist}
  (a: APPEND(p, ilist_cons(x, q), r), b: SNOC(p, x, px)): APPEND(px, q, r)
extern praxi lemma_append_assoc {p, q, r: ilist} {pq, qr: ilist} {s, t: ilist}
  (a: APPEND(p, q, pq), b: APPEND(q, r, qr), c: APPEND(pq, r, s), d: APPEND(p, qr, t)):
  ILISTEQ(s, t)

// The third list is the first, reversed, and then the second.
dataprop REVAPP (ilist, ilist, ilist) =
  | {q: ilist} REVAPPnil (ilist_nil, q, q) of ()
  | {x: int} {p: ilist} {q: ilist} {r: ilist} REVAPPcons (ilist_cons(x, p), q, r)
    of REVAPP(p, ilist_cons(x, q), r)
propdef REVERSE (p: ilist, q: ilist) = REVAPP(p, ilist_nil, q)
extern praxi revapp_istot {p, q: ilist} (): [r: ilist] REVAPP(p, q, r)
extern praxi revapp_isfun {p, q: ilist} {r, s: ilist}
  (a: REVAPP(p, q, r), b: REVAPP(p, q, s)): ILISTEQ(r, s)
extern praxi lemma_revapp_length {p, q, r: ilist} {m, n: int}
  (a: REVAPP(p, q, r), b: LENGTH(p, m), c: LENGTH(q, n)): LENGTH(r, m + n)
extern praxi reverse_istot {p: ilist} (): [q: ilist] REVERSE(p, q)
extern praxi reverse_isfun {p: ilist} {q, r: ilist}
  (a: REVERSE(p, q), b: REVERSE(p, r)): ILISTEQ(q, r)
extern praxi lemma_reverse_length {p, q: ilist} {n: int}
  (a: REVERSE(p, q), b: LENGTH(p, n)): LENGTH(q, n)
extern praxi lemma_reverse_symm {p, q: ilist} (a: REVERSE(p, q)): REVERSE(q, p)

// The first int is the item at a position, counted from the front, or for RNTH from the back.
dataprop NTH (x: int, ilist, int) =
  | {p: ilist} NTHbas (x, ilist_cons(x, p), 0) of ()
  | {y: int} {p: ilist} {i: nat} NTHind (x, ilist_cons(y, p), i + 1) of NTH(x, p, i)
dataprop RNTH (x: int, ilist, int) =
  | {p: ilist} {i: nat} RNTHbas (x, ilist_cons(x, p), i) of LENGTH(p, i)
  | {y: int} {p: ilist} {i: nat} RNTHind (x, ilist_cons(y, p), i) of RNTH(x, p, i)
extern praxi lemma_nth_param {x: int} {p: ilist} {i: int}
  (a: NTH(x, p, i)): [y: int; q: ilist | i >= 0] ILISTEQ(p, ilist_cons(y, q))
extern praxi lemma_rnth_param {x: int} {p: ilist} {i: int}
  (a: RNTH(x, p, i)): [y: int; q: ilist | i >= 0] ILISTEQ(p, ilist_cons(y, q))
extern praxi lemma_nth_rnth {x: int} {p: ilist} {n: int} {i: int | i < n}
  (a: NTH(x, p, i), b: LENGTH(p, n)): RNTH(x, p, n - 1 - i)
extern praxi lemma_rnth_nth {x: int} {p: ilist} {n: int} {i: int | i < n}
  (a: RNTH(x, p, i), b: LENGTH(p, n)): NTH(x, p, n - 1 - i)
extern praxi lemma_length_nth {p: ilist} {n: int} {i: nat | i < n}
  (a: LENGTH(p, n)): [x: int] NTH(x, p, i)
extern praxi lemma1_revapp_nth {p, q, r: ilist} {n: int} {x: int} {i: int}
  (a: REVAPP(p, q, r), b: LENGTH(p, n), c: NTH(x, q, i)): NTH(x, r, n + i)
extern praxi lemma2_revapp_nth {p, q, r: ilist} {n: int} {x: int} {i: int}
  (a: REVAPP(p, q, r), b: LENGTH(p, n), c: NTH(x, p, i)): NTH(x, r, n - 1 - i)
extern praxi lemma_reverse_nth {p, q: ilist} {n: int} {x: int} {i: int}
  (a: REVERSE(p, q), b: LENGTH(p, n), c: NTH(x, p, i)): NTH(x, q, n - 1 - i)

// The last list is the first with x put in at a position, or for UPDATE in the place of that item.
dataprop INSERT (x: int, ilist, int, ilist) =
  | {p: ilist} INSERTbas (x, p, 0, ilist_cons(x, p)) of ()
  | {y: int} {p: ilist} {i: nat} {q: ilist} INSERTind (x, ilist_cons(y, p), i + 1, ilist_cons(y, q))
    of INSERT(x, p, i, q)
dataprop UPDATE (x: int, ilist, int, ilist) =
  | {y: int} {p: ilist} UPDATEbas (x, ilist_cons(y, p), 0, ilist_cons(x, p)) of ()
  | {y: int} {p: ilist} {i: nat} {q: ilist} UPDATEind (x, ilist_cons(y, p), i + 1, ilist_cons(y, q))
    of UPDATE(x, p, i, q)
extern praxi lemma_insert_length {x: int} {p: ilist} {i: int} {q: ilist} {n: int}
  (a: INSERT(x, p, i, q), b: LENGTH(p, n)): LENGTH(q, n + 1)
extern praxi lemma_insert_nth_at {x: int} {p: ilist} {i: int} {q: ilist}
  (a: INSERT(x, p, i, q)): NTH(x, q, i)
extern praxi lemma_insert_nth_lt {x: int} {p: ilist} {i: int} {q: ilist} {y: int} {j: int | j < i}
  (a: INSERT(x, p, i, q), b: NTH(y, p, j)): NTH(y, q, j)
extern praxi lemma_insert_nth_gte {x: int} {p: ilist} {i: int} {q: ilist} {y: int} {j: int | j >= i}
  (a: INSERT(x, p, i, q), b: NTH(y, p, j)): NTH(y, q, j + 1)
extern praxi lemma_nth_insert {x: int} {p: ilist} {i: int}
  (a: NTH(x, p, i)): [q: ilist] INSERT(x, q, i, p)

// The last list is the first with two items swapped.
absprop INTERCHANGE (ilist, int, int, ilist)
extern praxi lemma_interchange_inv {p: ilist} {i, j: int} {q: ilist}
  (a: INTERCHANGE(p, i, j, q)): INTERCHANGE(p, j, i, q)
extern praxi lemma_interchange_symm {p: ilist} {i, j: int} {q: ilist}
  (a: INTERCHANGE(p, i, j, q)): INTERCHANGE(q, i, j, p)

// Two lists have the same items, in any order.
absprop PERMUTE (ilist, ilist)
extern praxi permute_refl {p: ilist} (): PERMUTE(p, p)
extern praxi permute_symm {p, q: ilist} (a: PERMUTE(p, q)): PERMUTE(q, p)
extern praxi permute_trans {p, q, r: ilist} (a: PERMUTE(p, q), b: PERMUTE(q, r)): PERMUTE(p, r)
extern praxi lemma_permute_length {p, q: ilist} {n: int}
  (a: PERMUTE(p, q), b: LENGTH(p, n)): LENGTH(q, n)
extern praxi lemma_permute_insert {x: int} {p: ilist} {q: ilist}
  (a: PERMUTE(ilist_cons(x, p), q)): [r: ilist; i: nat] INSERT(x, r, i, q)
extern praxi lemma_interchange_permute {p: ilist} {i, j: int} {q: ilist}
  (a: INTERCHANGE(p, i, j, q)): PERMUTE(p, q)

// The int is less than every item.
absprop LTB (int, ilist)
extern praxi ltb_istot {p: ilist} (): [b: int] LTB(b, p)
extern praxi ltb_nil {b: int} (): LTB(b, ilist_nil)
extern praxi ltb_cons {b: int} {x: int | b < x} {p: ilist}
  (a: LTB(b, p)): LTB(b, ilist_cons(x, p))
extern praxi ltb_cons_elim {b: int} {x: int} {p: ilist}
  (a: LTB(b, ilist_cons(x, p))): [b < x] LTB(b, p)
extern praxi ltb_dec {b: int} {c: int | c <= b} {p: ilist} (a: LTB(b, p)): LTB(c, p)
extern praxi lemma_ltb_permute {b: int} {p, q: ilist} (a: LTB(b, p), c: PERMUTE(p, q)): LTB(b, q)

// The int is no greater than every item.
absprop LTEB (int, ilist)
extern praxi lteb_istot {p: ilist} (): [b: int] LTEB(b, p)
extern praxi lteb_nil {b: int} (): LTEB(b, ilist_nil)
extern praxi lteb_cons {b: int} {x: int | b <= x} {p: ilist}
  (a: LTEB(b, p)): LTEB(b, ilist_cons(x, p))
extern praxi lteb_cons_elim {b: int} {x: int} {p: ilist}
  (a: LTEB(b, ilist_cons(x, p))): [b <= x] LTEB(b, p)
extern praxi lteb_dec {b: int} {c: int | c <= b} {p: ilist} (a: LTEB(b, p)): LTEB(c, p)
extern praxi lemma_lteb_permute {b: int} {p, q: ilist} (a: LTEB(b, p), c: PERMUTE(p, q)): LTEB(b, q)

// No item is greater than a later one.
dataprop ISORD (ilist) =
  | ISORDnil (ilist_nil) of ()
  | {x: int} {p: ilist} ISORDcons (ilist_cons(x, p)) of (ISORD(p), LTEB(x, p))

// The second list is the first, sorted.
absprop SORT (ilist, ilist)
extern praxi sort_elim {p, q: ilist} (a: SORT(p, q)): @(ISORD(q), PERMUTE(p, q))
extern praxi sort_make {p, q: ilist} (a: ISORD(q), b: PERMUTE(p, q)): SORT(p, q)

// A list whose items have, in order, the stamps of its index.
datatype gflist (a: t@ype+, ilist) =
  | gflist_nil (a, ilist_nil) of ()
  | {x: int} {p: ilist} gflist_cons (a, ilist_cons(x, p)) of (stamped_t(a, x), gflist(a, p))
datavtype gflist_vt (a: vt@ype+, ilist) =
  | gflist_vt_nil (a, ilist_nil) of ()
  | {x: int} {p: ilist} gflist_vt_cons (a, ilist_cons(x, p)) of (stamped_vt(a, x), gflist_vt(a, p))
#define gflist_sing(x) gflist_cons(x, gflist_nil())
#define gflist_vt_sing(x) gflist_vt_cons(x, gflist_vt_nil())

extern castfn _unstamped {a: t0p} {p: ilist} (xs: gflist(a, p)): List0(a)
extern castfn _unstamped_vt {a: storable} {p: ilist} (xs: gflist_vt(a, p)): List0_vt(a)
extern castfn _stamped {a: t0p} (xs: List(a)): [p: ilist] gflist(a, p)
extern castfn _stamped_vt {a: storable} (xs: List_vt(a)): [p: ilist] gflist_vt(a, p)
macdef _trusted (xs) = let val result = ,(xs) in (unsafe_proof_assert() | result) end

// The same list with stamps, or without them.
extern castfn gflist2list {a: t0p} {p: ilist}
  (xs: gflist(a, p)):<> [n: nat] (LENGTH(p, n) | list(a, n))
extern castfn list2gflist {a: t0p} {n: int}
  (xs: list(a, n)):<> [p: ilist] (LENGTH(p, n) | gflist(a, p))
extern castfn gflist2list_vt {a: storable} {p: ilist}
  (xs: gflist_vt(a, p)):<> [n: nat] (LENGTH(p, n) | list_vt(a, n))
extern castfn list2gflist_vt {a: storable} {n: int}
  (xs: list_vt(a, n)):<> [p: ilist] (LENGTH(p, n) | gflist_vt(a, p))
extern castfn gflist_vt2t {a: t0p} {p: ilist} (xs: gflist_vt(a, p)):<!wrt> gflist(a, p)

// The operations of lists, each with the proof of what it gives.
fn{a: t0p} gflist_length {p: ilist} (xs: gflist(a, p)):<> [n: nat] (LENGTH(p, n) | int(n)) =
  let val (length | items) = gflist2list(xs) in (length | list_length<a>(items)) end
fn{a: storable} gflist_vt_length {p: ilist}
  (xs: !gflist_vt(a, p)):<> [n: nat] (LENGTH(p, n) | int(n)) =
  gflist_length<int>(unsafe_castvwtp1{gflist(int, p)}(xs))
fn{a: t0p} gflist_get_at {p: ilist} {x: int} {i: int}
  (position: NTH(x, p, i) | xs: gflist(a, p), i: int(i)): stamped_t(a, x) =
  unsafe_castvwtp0{stamped_t(a, x)}(list0_nth_exn<a>(g0ofg1_list(_unstamped(xs)), i))
fn{a: t0p} gflist_copy {p: ilist} (xs: gflist(a, p)):<> gflist_vt(a, p) =
  unsafe_castvwtp0{gflist_vt(a, p)}(list_copy<a>(_unstamped(xs)))
fn{a: t0p} gflist_append {p, q: ilist}
  (xs: gflist(a, p), ys: gflist(a, q)):<>
  [r: ilist] (APPEND(p, q, r) | gflist(a, r)) =
  _trusted(_stamped(list_append<a>(_unstamped(xs), _unstamped(ys))))
fn{a: t0p} gflist_revapp {p, q: ilist}
  (xs: gflist(a, p), ys: gflist(a, q)):<>
  [r: ilist] (REVAPP(p, q, r) | gflist(a, r)) =
  _trusted(_stamped(list_reverse_append<a>(_unstamped(xs), _unstamped(ys))))
fn{a: t0p} gflist_reverse {p: ilist}
  (xs: gflist(a, p)):<>
  [r: ilist] (REVERSE(p, r) | gflist_vt(a, r)) =
  _trusted(_stamped_vt(list_reverse<a>(_unstamped(xs))))
fn{a: storable} gflist_vt_append {p, q: ilist}
  (xs: gflist_vt(a, p), ys: gflist_vt(a, q)):<!wrt>
  [r: ilist] (APPEND(p, q, r) | gflist_vt(a, r)) =
  _trusted(_stamped_vt(list_vt_append<a>(_unstamped_vt(xs), _unstamped_vt(ys))))
fn{a: storable} gflist_vt_revapp {p, q: ilist}
  (xs: gflist_vt(a, p), ys: gflist_vt(a, q)):<!wrt>
  [r: ilist] (REVAPP(p, q, r) | gflist_vt(a, r)) =
  _trusted(_stamped_vt(list_vt_reverse_append<a>(_unstamped_vt(xs), _unstamped_vt(ys))))
fn{a: storable} gflist_vt_reverse {p: ilist}
  (xs: gflist_vt(a, p)):<!wrt>
  [r: ilist] (REVERSE(p, r) | gflist_vt(a, r)) =
  _trusted(_stamped_vt(list_vt_reverse<a>(_unstamped_vt(xs))))

// Sorts by the stamps, which the hook compares.
fn{a: t0p} gflist_mergesort {p: ilist}
  (xs: gflist(a, p)): [r: ilist] (SORT(p, r) | gflist_vt(a, r)) =
  _trusted(_stamped_vt(list_mergesort_cloref<a>(_unstamped(xs), lam (x, y) =>
    gflist_mergesort$cmp<a>(stamp_t(x), stamp_t(y)))))
extern fun{a: t0p} gflist_mergesort$cmp {x, y: int}
  (x: stamped_t(a, x), y: stamped_t(a, y)): int(sgn(x - y))
