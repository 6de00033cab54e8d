// A datatype's named parameter is an index of one constructor, and hidden by another.
#include "./common.hats"

datavtype parcel (a: vt@ype) =
  | Open (a) of a
  | Packed (int) of (a, a -<cloref1> void)

fun shelve (x: parcel(int)): ref(parcel(int)) = ref<parcel(int)>(x) // error: linear-channel-stored
fun pack (c: chan): parcel(int) = Packed{chan}(c, lam (c) => use(c))

datavtype crate (a: vt@ype) = Empty of () | Full of a
fun fill (c: chan): crate(chan) = Full(c)
fun keep (x: crate(int)): ref(crate(int)) = ref<crate(int)>(x)
