// The storage under queues, stacks and growing arrays: a ring of slots that doubles when full.

datatype _ring (a: storable) =
  | _Ring (a) of (ref(arrszref(a)), ref(int), ref(int)) // the slots, the first one used, the count

extern fun _empty_slots {a: storable} (count: int, filler: int): arrszref(a) = "rt#arrays.filled"
extern fun _slot_take {a: storable} (slots: arrszref(a), i: int): a = "prim#array_get"
extern fun _slot_put {a: storable} (slots: arrszref(a), i: int, x: a): void = "prim#array_set"

fn _ring_make {a: storable} (capacity: int): _ring(a) =
  _Ring{a}(ref<arrszref(a)>(_empty_slots{a}(capacity, 0)), ref<int>(0), ref<int>(0))

fn _ring_size {a: storable} (ring: _ring(a)): Nat =
  case+ ring of _Ring(_, _, count) => unsafe_cast{Nat}(!count)

fn _ring_capacity {a: storable} (ring: _ring(a)): Nat =
  case+ ring of _Ring(slots, _, _) => _array_size(_unsized(!slots))

fn _ring_take {a: storable} (ring: _ring(a), i: int): a =
  case+ ring of _Ring(slots, first, _) =>
    _slot_take{a}(!slots, (!first + i) mod _ring_capacity(ring))
fn _ring_put {a: storable} (ring: _ring(a), i: int, x: a): void =
  case+ ring of
  | _Ring(slots, first, _) => _slot_put{a}(!slots, (!first + i) mod _ring_capacity(ring), x)

fn _ring_resize {a: storable} (ring: _ring(a), capacity: int): void = let
  val+ _Ring(slots, first, count) = ring
  val grown = _empty_slots{a}(capacity, 0)
in
  int_foreach_cloref(!count, lam i => _slot_put{a}(grown, i, _ring_take{a}(ring, i)));
  !slots := grown; !first := 0
end

fn _ring_insert {a: storable} (ring: _ring(a), i: int, x: a): void = let
  val+ _Ring(_, first, count) = ring
in
  (if !count = _ring_capacity(ring) then _ring_resize{a}(ring, max(2 * !count, 1)));
  (if i = 0 then !first := (!first - 1 + _ring_capacity(ring)) mod _ring_capacity(ring)
  else intrange_rforeach_cloref(i, !count, lam j =>
    _ring_put{a}(ring, j + 1, _ring_take{a}(ring, j))));
  !count := !count + 1;
  _ring_put{a}(ring, i, x)
end
fn _ring_push {a: storable} (ring: _ring(a), x: a): void =
  _ring_insert{a}(ring, _ring_size(ring), x)

fn _ring_remove {a: storable} (ring: _ring(a), i: int): a = let
  val+ _Ring(_, first, count) = ring
  val x = _ring_take{a}(ring, i)
in
  !count := !count - 1;
  (if i = 0 then !first := (!first + 1) mod _ring_capacity(ring)
  else intrange_foreach_cloref(i, !count, lam j =>
    _ring_put{a}(ring, j, _ring_take{a}(ring, j + 1))));
  x
end
fn _ring_remove_opt {a: storable} (ring: _ring(a), i: int): Option_vt(a) =
  ifopt_vt(i >= 0 && i < _ring_size(ring), _ring_remove{a}(ring, i))
fn _ring_pop_opt {a: storable} (ring: _ring(a)): Option_vt(a) =
  _ring_remove_opt{a}(ring, _ring_size(ring) - 1)

fn{a: storable} _ring_items (ring: _ring(a)): List0_vt(a) =
  list_tabulate_cloref<a>(_ring_size(ring), lam i => _ring_take{a}(ring, i))
fn{a: storable} _ring_drain (ring: _ring(a)): List0_vt(a) =
  list_tabulate_cloref<a>(_ring_size(ring), lam _ => _ring_remove{a}(ring, 0))

fn{a: storable}{e: vt0p} _ring_walk (ring: _ring(a), backward: bool, env: &e >> _): size_t = let
  val items = _array_of_list_vt{a}(_ring_items<a>(ring))
  val count = _array_walk<a><e>(items, backward, env)
in
  int_foreach_cloref(_array_size(items), lam i =>
    _ring_put{a}(ring, i, _slot_take{a}(_sized(items), i)));
  count
end

fn{a: storable} _fprint_ring (out: FILEref, ring: _ring(a), between: cfun0(void)): void =
  _array_visit<a>(_array_of_list_vt{a}(_ring_items<a>(ring)), lam (i, x) =>
    ((if i > 0 then between()); fprint_ref<a>(out, x)))

fn{a: storable} _or_raise (found: Option_vt(a)): a =
  case+ found of ~Some_vt(x) => x | ~None_vt() => $raise NotSomeExn()
