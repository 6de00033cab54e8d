// What is trusted may not mention a channel, and what has no body may not be used.
#include "common.hats"
staload UN = "prelude/SATS/unsafe.sats"

extern castfn to_natural (n: int): Nat
extern castfn to_channel (n: int): chan // error: protocol-trusted-type
extern castfn to_maker (n: int): () -> chan // error: protocol-trusted-type
extern castfn to_service (n: int): service(nil) // error: protocol-trusted-type
extern praxi forget_box (b: box(int)): void
extern praxi forget (c: chan): void // error: protocol-trusted-type
extern prfun skip (c: !chan >> chneg(nil)): void // error: protocol-trusted-type
extern fun silently (c: !chan >> chneg(nil)):<prf> void // error: protocol-trusted-type
extern fun foreign (n: int): int = "py#abs"
extern fun foreign (c: chan): void = "py#print" // error: protocol-trusted-type
extern fun builtin (c: chan): void = "prim#ignore" // error: unsupported-primitive

fun cast (n: int): Nat = $UN.cast{Nat}(n)
fun cast (c: !chan): chan = $UN.castvwtp1{chan}(c) // error: protocol-trusted-type
fun cast (p: pair): int = $UN.castvwtp0{int}(p) // error: protocol-trusted-type

extern praxi drop_box {a: vt0p} (x: a): void
extern praxi drop {a: vt0p} (x: a): void // error: protocol-trusted-type
fun generic (b: box(int)): void = let prval () = drop_box(b) in end
fun generic (c: chan): void = let prval () = drop(c) in end // error: linear-channel-erased

dataprop SAME (type, type) = {s: type} Same (s, s)
extern praxi confuse {s, t: type} (): SAME(s, t) // error: protocol-trusted-type
fun convert {s, t: type} (c: chneg(s)): chneg(t) = let prval Same() = confuse{s, t}() in c end
fun shorten (c: chan): chneg(nil) = convert{cell, nil}(c)

datasort listed = one of (vt0p)
datatype maker (listed) = {a: vt0p} Maker (one(a)) of (() -> a)
fun conjure {l: listed} (): maker(l) = $UN.cast{maker(l)}(0) // error: protocol-trusted-type
fun through_datasort (): chan = let val Maker(f) = conjure{one(chan)}() in f() end

absvtype token
extern castfn to_token (n: int): token // error: protocol-trusted-type
assume token = chan

prfn look (c: !chan): void = ()
fun erased (c: chan): void = let prval () = look(c) in use(c) end
fun erased (c: chan): (chan | int) = (c | 1) // error: linear-channel-erased
fun erased (): void = let prvar c: chan in c := make(); $raise Oops() end // error: type-proof
prfn carry (c: chan): chan = c
fun erased (c: chan): void = let prval d = carry(c) in spin(); $raise Oops() end // error: linear-channel-erased
fn tagged (c: chan | n: int): (chan | int) = (c | n)
fn tagged_text (c: chan | n: string): (chan | int) = (c | 0)
overload tag with tagged
overload tag with tagged_text
fun erased (): (chan | int) = tag(make(), 1) // error: linear-channel-erased

extern fun unused (): chan
extern fun missing (): chan
fun from_nothing (): chan = missing() // warning: name-unimplemented
extern fun{a: vt0p} instance (): a
implement instance<int> () = 1
fun from_template (): int = instance<int>()
fun from_template (): chan = instance<chan>() // error: name-no-instance
fun two_at_once () = channeg_create2{nil, nil} // error: name-unsafe

// A cast is watched under any other name too.
val renamed = $UN.castvwtp0 // error: protocol-trusted-type
fun cast (c: chan): int = renamed{int}{chan}(c)
prval retyping = $UN.castview2void // error: protocol-trusted-type
fun cast (c: chan): void = let prval () = retyping{int}{chan}(c) in () end
val harmless = $UN.castvwtp0
fun cast (n: int): Nat = harmless{Nat}{int}(n)
