// Types that wrap a value and change nothing about it.

// A value in a box. Every value is boxed here, so it is the value itself.
abstype boxed (t@ype+)
absvtype boxed_vt (vt@ype+)
stadef boxed_t = boxed
assume boxed (a: t@ype) = a
assume boxed_vt (a: vt@ype) = _box(a)
datavtype _box (a: vt@ype+) =
  | _Box of (a)
fn{a: t0p} box (x: a): boxed(a) = x
fn{a: t0p} unbox (x: boxed(a)): a = x
fn{a: storable} box_vt (x: a): boxed_vt(a) = _Box(x)
fn{a: storable} unbox_vt (x: boxed_vt(a)): a = case+ x of ~_Box(value) => value

// A value with an integer that stands for it in proofs.
abst@ype stamped_t (t@ype+, int)
absvt@ype stamped_vt (vt@ype+, int)
typedef stamped_t (a: t@ype) = [x: int] stamped_t(a, x)
vtypedef stamped_vt (a: vt@ype) = [x: int] stamped_vt(a, x)
extern castfn stamp_t {a: t0p} (x: a):<> stamped_t(a)
extern castfn stamp_vt {a: storable} (x: a):<> stamped_vt(a)
extern castfn unstamp_t {a: t0p} {x: int} (x: stamped_t(a, x)):<> a
extern castfn unstamp_vt {a: storable} {x: int} (x: stamped_vt(a, x)):<> a
extern castfn stamped_t2vt {a: t0p} {x: int} (x: stamped_t(a, x)):<> stamped_vt(a, x)
extern castfn stamped_vt2t {a: t0p} {x: int} (x: stamped_vt(a, x)):<> stamped_t(a, x)
extern castfn stamped_vt2t_ref {a: t0p} {x: int} (x: !stamped_vt(a, x)):<> stamped_t(a, x)
fn{a: t0p} fprint_stamped_t (out: FILEref, x: stamped_t(a)): void = fprint_val<a>(out, unstamp_t(x))
fn{a: t0p} print_stamped_t (x: stamped_t(a)): void = fprint_stamped_t<a>(stdout_ref, x)
overload print with print_stamped_t
overload fprint with fprint_stamped_t
