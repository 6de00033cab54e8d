// The peer gets what was sent, and then SessionFailed. Uncaught, that ends each thread quietly.
// mode: --channels buffered
// mode: --channels sync
#include "parts/common.hats"

implement main0 () = let
  val ch = chanpos_create{rcv(int) :: rcv(int) :: nil}(llam (ch) =>
    (channel_send(ch, 1); channel_cancel(ch)))
  val () = println!(channel_recv(ch))
  val () = try (println!(channel_recv(ch)); channel_close(ch)) with ~SessionFailed(why) => println!(why)
  val last = witness("the end of the chain")
  val relay = channeg_create{question}(llam (ch) => (tell(last, channel_recv(ch)); channel_close(ch)))
in
  channel_cancel(relay)
end
