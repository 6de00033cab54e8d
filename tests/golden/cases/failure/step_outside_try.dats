// After a $continue, a loop's step runs outside the try of its body.
exception Stop of ()
datasession feed by chneg =
  | feed_item of rcv(int) :: feed
  | feed_end of nil

fun serve (ch: chpos(feed)): void =
  case+ chanpos_feed(ch) of
  | chanpos_feed_item() => let val n = channel_recv(ch) in println!("got ", n); serve(ch) end
  | chanpos_feed_end() => channel_close(ch)

fn risky (i: int): int = if i = 0 then $raise Stop() else i

fn rounds (): void = let
  val ch = channeg_create{feed}(llam (c) => serve(c))
  var i: int
in
  for (i := 0; i < 2; (channeg_feed_item(ch); channel_send(ch, risky(i)); i := i + 1))
    (try (if i >= 0 then $continue) with ~Stop() => $break);
  channeg_feed_end(ch); channel_close(ch)
end

implement main0 () = try rounds() with ~Stop() => println!("outer handler")
