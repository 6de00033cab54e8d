// An exception that unwinds past a race stops its jobs, also inside data and in a message.
// mode: --channels buffered
// mode: --channels sync
#include "parts/common.hats"
exception Oops of ()

fn busy (name: string): race(void, 1) = let
  val w = witness(name)
  val r = race_make{void}()
in
  race_add(r, llam () => (hang(); tell(w, 1))); r
end
fn trip (): void = (settle(); $raise Oops())

implement main0 () = let
  val () = try let val r = busy("variable") in trip(); race_cancel(r) end with ~Oops() => settle()
  val () = try let
      val boxed = Some_vt(busy("data"))
      val () = trip()
      val+ ~Some_vt(r) = boxed
    in race_cancel(r) end with ~Oops() => settle()
  val ch = channeg_create{snd(race(void, 1)) :: nil}(llam (ch) =>
    (channel_send(ch, busy("message")); channel_close(ch)))
in
  try (trip(); race_cancel(channel_recv(ch)); channel_close(ch)) with ~Oops() => ()
end
