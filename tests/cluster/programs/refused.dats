// What a named service's protocol may hold, and what it may not.

fun find_plain (): service(snd((int, uint, bool, char, string, double, bytes)) :: nil) =
  service_lookup("a")
fun find_data (): service(rcv(List_vt(Option(@{x = int}))) :: nil) = service_lookup("a")
fun find_ends (): service(snd(chpos(sspush(int))) :: rcv(service(nil)) :: nil) = service_lookup("a")
fun find_indexed (): service(snd([n: nat] (int(n), list(int, n))) :: ssvec(int, 3)) =
  service_lookup("a")
fun find_parts (): service(ssrepeat(ssmenu(sssnd(int), ssrcv(string)), nil)) = service_lookup("a")

abstype count
assume count = int
fun find_assumed (): service(snd(count) :: nil) = service_lookup("a")

// A type that is only an index is never sent.
datatype tagged (a: t@ype) = Tagged (a) of int
fun find_phantom (): service(snd(tagged(int -> int)) :: nil) = service_lookup("a")

// Free variables.

fun of_session {ss: type} (): service(ss) = service_lookup("a") // error: protocol-not-closed
fun offer {ss: type} (s: service(ss)): void = service_publish("a", s) // error: protocol-not-closed
fun of_index {n: int} (): service(ssvec(int, n)) = service_lookup("a") // error: protocol-not-closed
fun {a: t@ype} of_template (): service(snd(a) :: nil) =
  service_lookup("a") // error: protocol-not-closed
fun of_part {P: type -> type} (): service(ssrepeat(P, nil)) =
  service_lookup("a") // error: protocol-not-closed
fun inside_part {a: t@ype} (): service(ssrepeat(sssnd(a), nil)) =
  service_lookup("a") // error: protocol-not-closed
fun undecided (): void = let val _ = service_lookup("a") in () end // error: protocol-not-closed

dataprop EVEN (int) = {n: int} Twice (2 * n)
fun of_prop {n: int} (): service(snd((EVEN(n) | int)) :: nil) =
  service_lookup("a") // error: protocol-not-closed

// Values that cannot leave a process, however deep.

typedef closure = int -<cloref1> int
typedef bad = snd(closure) :: nil
datasession later by chneg = later_stop of nil | later_on of rcv(int) :: bad
datatype box = {a: t@ype} Box of a
abstype foreign

fun publish (s: service(bad)): void = service_publish("a", s) // error: protocol-not-portable
fun in_data (): service(rcv(List0(Option(closure))) :: nil) =
  service_lookup("a") // error: protocol-not-portable
fun in_label (): service(later) = service_lookup("a") // error: protocol-not-portable
fun in_end (): service(snd(chneg(bad)) :: nil) = service_lookup("a") // error: protocol-not-portable
fun in_service (): service(snd(service(bad)) :: nil) =
  service_lookup("a") // error: protocol-not-portable
fun in_stream (): service(sspush(closure)) = service_lookup("a") // error: protocol-not-portable
fun in_part (): service(ssrepeat(sssnd(closure), nil)) =
  service_lookup("a") // error: protocol-not-portable
fun after_part (): service(ssrepeat(sssnd(int), bad)) =
  service_lookup("a") // error: protocol-not-portable
fun python (): service(snd(pyobject) :: nil) = service_lookup("a") // error: protocol-not-portable
fun unknown (): service(snd(foreign) :: nil) = service_lookup("a") // error: protocol-not-portable
fun hidden (): service(snd(box) :: nil) = service_lookup("a") // error: protocol-not-portable
fun mutable (): service(snd(ref(int)) :: nil) = service_lookup("a") // error: protocol-not-portable
fun delayed (): service(snd(stream(int)) :: nil) =
  service_lookup("a") // error: protocol-not-portable
fun racing (): service(snd(race(int, 1)) :: nil) = service_lookup("a") // error: protocol-not-portable
fun in_box (): service(rcv(Option_vt(race(int, 0))) :: nil) =
  service_lookup("a") // error: protocol-not-portable
