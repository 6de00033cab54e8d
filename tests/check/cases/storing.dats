// No channel goes where it could be shared or forgotten, however it is wrapped.
#include "common.hats"

fun cell_of (b: box(int)): ref(box(int)) = ref(b)
fun cell_of (c: chan): ref(chan) = ref(c) // error: linear-channel-stored
fun cell_of (p: pair): ref(pair) = ref(p) // error: linear-channel-stored
fun cell_of (c: chan): ref(Option_vt(chan)) = ref<Option_vt(chan)>(None_vt()) // error: linear-leak, linear-channel-stored
fun array_of (c: chan): arrszref(chan) = arrszref($arrpsz{chan}(c)) // error: linear-channel-stored
fun a_service (s: service(cell)): ref(service(cell)) = ref(s)
fun a_maker (): ref(() -> chan) = ref<() -> chan>(make)

fn{a: vt0p} keep_box (x: a): ref(a) = ref<a>(x)
fn{a: vt0p} keep (x: a): ref(a) = ref<a>(x) // error: linear-channel-stored
fun through_template (b: box(int), c: chan): void = (ignoret(keep_box(b)); ignoret(keep(c)))

fun hold {a: vt0p} (x: a): void = ignoret(ref<a>(x)) // error: linear-channel-stored
fun relay (f: {b: vt0p} b -> void): void = f(make())
fun through_rank_two (): void = relay(hold)

datavtype anything = {a: vt0p} Anything of a
fun hide (): anything = Anything(make())
fun through_existential (x: anything): ref(anything) = ref(x) // error: linear-channel-stored

absvtype harmless
absvtype disguise
fun through_abstract (x: harmless): ref(harmless) = ref(x)
fun through_abstract (x: disguise): ref(disguise) = ref(x) // error: linear-channel-stored
local assume harmless = box(int) assume disguise = chan in end

fun closure (c: chan): job = llam () => use(c)
fun through_closure (f: job): ref(job) = ref(f) // error: linear-channel-stored
fun suspended (c: chan): lazy_vt(void) = $ldelay(use(c), use(c))
fun through_lazy (x: lazy_vt(void)): ref(lazy_vt(void)) = ref(x) // error: linear-channel-stored

exception Boxed of (box(int))
exception Thrown of (chan) // error: linear-channel-stored
exception {a: vt0p} Generic of (a) // error: linear-channel-stored
fun through_exception (): void = $raise Generic(make())

val boxed = Box(1)
val used = let val c = make() in use(c) end
val forgotten = make() // error: linear-channel-stored
val (_, inside) = (1, Box(make())) // error: linear-channel-stored
var later: chan
val () = later := make() // error: linear-channel-stored

extern val shared: int
implement shared = 1
extern val one_end: chan // error: linear-type-argument
implement one_end = make()
extern val one_job: job // error: linear-type-argument
implement one_job = closure(make())
extern val{} each_time: chan
implement{} each_time = make()

fun typed (xs: list(chan, 1)): void = () // error: linear-type-argument
datatype plain = Plain of chan // error: linear-type-argument
abstype light
assume light = chan // error: linear-type-argument
fun private (r: ref(box(int))): box(int) = _ref_take(r) // error: name-unknown
