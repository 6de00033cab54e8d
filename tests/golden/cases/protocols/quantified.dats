// Labels that bind an index, or a type, of the chooser's choice.
// mode: --channels buffered
// mode: --channels sync
datasession exactly(int) by chneg =
  | exactly_end(0) of nil
  | {n: pos} exactly_item(n) of rcv(string) :: exactly(n - 1)
datasession upload by chneg = {n: nat} upload_size of rcv(int(n)) :: exactly(n)

// The server keeps a value of a type that it cannot see, and hands it back.
datasession locker by chneg =
  | {a: vt@ype} locker_keep of rcv(a) :: snd(a) :: locker
  | {a: t@ype} locker_show of rcv(a) :: rcv(a -<cloref1> string) :: locker
  | {s: type} locker_relay of rcv(chneg(s)) :: s

fun receive {n: nat} (ch: chpos(exactly(n)), n: int(n)): void =
  if n = 0 then case+ chanpos_exactly(ch) of chanpos_exactly_end() => channel_close(ch)
  else case+ chanpos_exactly(ch) of
  | chanpos_exactly_item() => (println!(n, " ", channel_recv(ch)); receive(ch, n - 1))

fun keeper (ch: chpos(locker)): void =
  case+ chanpos_locker(ch) of
  | chanpos_locker_keep() => (channel_send(ch, channel_recv(ch)); keeper(ch))
  | chanpos_locker_show{a}() => let
      val x: a = channel_recv(ch)
      val show = channel_recv(ch)
    in
      println!(show(x)); keeper(ch)
    end
  | chanpos_locker_relay() => let val other = channel_recv(ch) in chanposneg_link(ch, other) end

fn uploads (): chneg(upload) = channeg_create(llam (ch) =>
  case+ chanpos_upload(ch) of
  | chanpos_upload_size() => let val n = channel_recv(ch) in receive(ch, n) end)

implement main0 () = let
  val ch = channeg_create{locker}(llam (ch) => keeper(ch))
  val () = (channeg_locker_show{bool}(ch); channel_send(ch, true))
  val () = channeg_recv(ch, lam (b) => if b then "on" else "off")
  val () = (channeg_locker_keep{chneg(upload)}(ch); channel_send(ch, uploads()))
  val kept = channel_recv(ch)
in
  channeg_locker_relay{upload}(ch); channel_send(ch, kept);
  channeg_upload_size{2}(ch); channel_send(ch, 2);
  channeg_exactly_item(ch); channel_send(ch, "first");
  channeg_exactly_item(ch); channel_send(ch, "second");
  channeg_exactly_end(ch); channel_close(ch)
end
