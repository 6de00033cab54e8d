// Propositions and lemmas about equality and arithmetic.

// Anything follows from a contradiction.
extern praxi false_elim {p: prop | false} (): p

// Has the checker prove a fact; prop_verify_and_add then keeps it.
extern praxi prop_verify {b: bool | b} (): void
extern praxi prop_verify_and_add {b: bool | b} (): [b] void

// Mentions a value in a proof, and does nothing.
extern praxi pridentity_vt {a: vt0p} (x: !a): void

// The proposition that always holds.
dataprop unit_p =
  | unit_p of ()

// The view that says nothing.
dataview unit_v =
  | unit_v of ()
extern praxi unit_v_elim (pf: unit_v): void

// Two integers are equal.
dataprop EQINT (int, int) =
  | {i: int} EQINT (i, i) of ()
extern praxi eqint_make {i, j: int | i == j} (): EQINT(i, j)
extern praxi eqint_make_gint {k: tkind} {i: int} (x: g1int(k, i)): [j: int] EQINT(i, j)
extern praxi eqint_make_guint {k: tkind} {i: int} (x: g1uint(k, i)): [j: int] EQINT(i, j)
#define g1int_get_index eqint_make_gint
#define g1uint_get_index eqint_make_guint

// Two truth values are equal.
dataprop EQBOOL (bool, bool) =
  | {b: bool} EQBOOL (b, b) of ()
extern praxi eqbool_make {p, q: bool | p == q} (): EQBOOL(p, q)
extern praxi eqbool_make_bool {p: bool} (x: bool(p)): [q: bool] EQBOOL(p, q)

// Two types are equal.
dataprop EQTYPE (vt@ype, vt@ype) =
  | {a: vt@ype} EQTYPE (a, a) of ()

// A proof of the first proposition if the index is 0, and of the second if it is 1.
dataprop por (p: prop+, q: prop+, int) =
  | POR_l (p, q, 0) of (p)
  | POR_r (p, q, 1) of (q)

// A proof if the index is true, and none if it is false.
dataprop option_p (p: prop+, bool) =
  | Some_p (p, true) of (p)
  | None_p (p, false) of ()

// A value for use in proofs alone.
extern praxi praxi_int {i: int} (): int(i)
extern praxi praxi_bool {b: bool} (): bool(b)

// Forgets what a variable holds.
extern praxi topize {a: t0p} (x: !a >> a?): void

// The second index is the sign of the first.
dataprop SGN (int, int) =
  | SGNzero (0, 0) of ()
  | {i: neg} SGNneg (i, ~1) of ()
  | {i: pos} SGNpos (i, 1) of ()

// The third index is the product of the first two.
dataprop MUL (int, int, int) =
  | {n: int} MULbas (0, n, 0) of ()
  | {m: nat} {n: int} {p: int} MULind (m + 1, n, p + n) of MUL(m, n, p)
  | {m: pos} {n: int} {p: int} MULneg (~m, n, ~p) of MUL(m, n, p)
stadef MUL_prop = MUL

// MUL agrees with the static `*`.
extern praxi mul_make {m, n: int} (): MUL(m, n, m * n)
extern praxi mul_elim {m, n: int} {p: int} (pf: MUL(m, n, p)): [p == m * n] void

// Two integers have exactly one product.
extern praxi mul_istot {m, n: int} (): [p: int] MUL(m, n, p)
extern praxi mul_isfun {m, n: int} {p, q: int} (a: MUL(m, n, p), b: MUL(m, n, q)): [p == q] void
extern praxi mul_isfun2 {m, n: int} {p, q: int} (a: MUL(m, n, p), b: MUL(m, n, q)): EQINT(p, q)

// The sign of a product follows from the signs of its factors.
extern praxi mul_gte_gte_gte {m, n: int | m >= 0; n >= 0} (): [m * n >= 0] void
extern praxi mul_lte_gte_lte {m, n: int | m <= 0; n >= 0} (): [m * n <= 0] void
extern praxi mul_gte_lte_lte {m, n: int | m >= 0; n <= 0} (): [m * n <= 0] void
extern praxi mul_lte_lte_gte {m, n: int | m <= 0; n <= 0} (): [m * n >= 0] void
extern praxi mul_nat_nat_nat {m, n: nat} {p: int} (pf: MUL(m, n, p)): [p >= 0] void
extern praxi mul_pos_pos_pos {m, n: pos} {p: int} (pf: MUL(m, n, p)): [p >= m + n - 1] void

// Negating a factor negates the product.
extern praxi mul_negate {m, n: int} {p: int} (pf: MUL(m, n, p)): MUL(~m, n, ~p)
extern praxi mul_negate2 {m, n: int} {p: int} (pf: MUL(m, n, p)): MUL(m, ~n, ~p)

// Multiplication is commutative and associative.
extern praxi mul_commute {m, n: int} {p: int} (pf: MUL(m, n, p)): MUL(n, m, p)
extern praxi mul_is_commutative {m, n: int} {p, q: int}
  (a: MUL(m, n, p), b: MUL(n, m, q)): [p == q] void
extern praxi mul_is_associative {x, y, z: int} {xy, yz: int} {p, q: int}
  (a: MUL(x, y, xy), b: MUL(y, z, yz), c: MUL(xy, z, p), d: MUL(x, yz, q)): [p == q] void

// Multiplication distributes over addition.
extern praxi mul_distribute {m: int} {i, j: int} {p, q: int}
  (a: MUL(m, i, p), b: MUL(m, j, q)): MUL(m, i + j, p + q)
extern praxi mul_distribute2 {i, j: int} {n: int} {p, q: int}
  (a: MUL(i, n, p), b: MUL(j, n, q)): MUL(i + j, n, p + q)
extern praxi mul_add_const {i: int} {m, n: int} {p: int}
  (pf: MUL(m, n, p)): MUL(m + i, n, p + i * n)
extern praxi mul_expand_linear {a, b: int} {c, d: int} {x, y: int} {p: int}
  (pf: MUL(x, y, p)): MUL(a * x + b, c * y + d, a * c * p + a * d * x + b * c * y + b * d)
extern praxi mul_expand2_linear {a, b, c: int} {d, e, f: int} {w, x: int} {y, z: int}
  {wy, wz, xy, xz: int}
  (p: MUL(w, y, wy), q: MUL(w, z, wz), r: MUL(x, y, xy), s: MUL(x, z, xz)):
  MUL(a * w + b * x + c, d * y + e * z + f,
    a * (d * wy + e * wz + f * w) + b * (d * xy + e * xz + f * x) + c * (d * y + e * z + f))

// The last two indices are the quotient and the remainder of the first two.
absprop DIVMOD (int, int, int, int)
propdef DIV (x: int, y: int, q: int) = [r: int] DIVMOD(x, y, q, r)
propdef MOD (x: int, y: int, r: int) = [q: int] DIVMOD(x, y, q, r)
extern praxi _divmod_make {x: nat; y: pos} (): DIVMOD(x, y, ndiv(x, y), nmod(x, y))

// A natural number and a positive one have exactly one quotient and remainder.
extern praxi div_istot {x: nat; y: pos} (): DIV(x, y, x / y)
extern praxi divmod_istot {x: nat; y: pos} (): [q, r: nat | r < y] DIVMOD(x, y, q, r)
extern praxi divmod_isfun {x: nat; y: pos} {p, q: int} {r, s: int}
  (a: DIVMOD(x, y, p, r), b: DIVMOD(x, y, q, s)): [p == q; r == s] void

// The quotient times the divisor, plus the remainder, is the dividend.
extern praxi divmod_elim {x: nat; y: pos} {q, r: int}
  (pf: DIVMOD(x, y, q, r)): [p: nat | 0 <= r; r < y; x == p + r] MUL(q, y, p)
extern praxi divmod_mul_elim {x: nat; y: pos} {q, r: int}
  (pf: DIVMOD(x, y, q, r)): [0 <= q; 0 <= r; r < y; q == ndiv(x, y); x == q * y + r] void

// The second index is two to the power of the first.
dataprop EXP2 (int, int) =
  | EXP2bas (0, 1) of ()
  | {n: nat} {p: nat} EXP2ind (n + 1, 2 * p) of EXP2(n, p)

// Powers of two exist, are unique and positive, grow, and multiply by adding exponents.
extern praxi lemma_exp2_param {n: int} {p: int} (pf: EXP2(n, p)): [n >= 0; p >= 1] void
extern praxi exp2_istot {n: nat} (): [p: nat] EXP2(n, p)
extern praxi exp2_isfun {n: nat} {p, q: int} (a: EXP2(n, p), b: EXP2(n, q)): [p == q] void
extern praxi exp2_ispos {n: nat} {p: int} (pf: EXP2(n, p)): [p >= 1] void
extern praxi exp2_is_mono {m, n: nat | m <= n} {p, q: int}
  (a: EXP2(m, p), b: EXP2(n, q)): [p <= q] void
extern praxi exp2_muladd {m, n: nat} {p, q: int} {r: int}
  (a: EXP2(m, p), b: EXP2(n, q), c: MUL(p, q, r)): EXP2(m + n, r)

// The third index is the first to the power of the second.
absprop EXP (int, int, int)
extern praxi lemma_exp_param {b: int} {n: int} {p: int} (pf: EXP(b, n, p)): [n >= 0] void
extern praxi exp_istot {b: int} {n: nat} (): [p: int | b < 0 || p >= 0] EXP(b, n, p)
extern praxi exp_isfun {b: int} {n: int} {p, q: int}
  (x: EXP(b, n, p), y: EXP(b, n, q)): [p == q] void

// The powers of 0, 1 and 2, and the powers with those exponents.
extern praxi exp_elim_0 {n: pos} {p: int} (pf: EXP(0, n, p)): [p == 0] void
extern praxi exp_elim_1 {n: int} {p: int} (pf: EXP(1, n, p)): [p == 1] void
extern praxi exp_elim_2 {n: int} {p: int} (pf: EXP(2, n, p)): EXP2(n, p)
extern praxi exp_elim_b_0 {b: int} {p: int} (pf: EXP(b, 0, p)): [p == 1] void
extern praxi exp_elim_b_1 {b: int} {p: int} (pf: EXP(b, 1, p)): [p == b] void
extern praxi exp_elim_b_2 {b: int} {p: int} (pf: EXP(b, 2, p)): MUL(b, b, p)

// Exponents add when powers multiply, and multiply in a power of a power.
extern praxi exp_muladd {b: int} {m, n: int} {p, q: int}
  (x: EXP(b, m, p), y: EXP(b, n, q)): EXP(b, m + n, p * q)
extern praxi exp_expmul {b: int} {m, n: int} {p: int} {q: int}
  (x: EXP(b, m, p), y: EXP(p, n, q)): EXP(b, m * n, q)

// What an abstract prop is, where it is assumed to be a type. Only a proof can look inside it.
absprop _proof_of (t@ype+)
