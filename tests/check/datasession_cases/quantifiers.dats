datasession exactly(int) by chneg =
  | exactly_end(0) of nil
  | {n: pos} exactly_item(n) of rcv(int) :: exactly(n - 1)
datasession upload by chneg = {n: nat} upload_size of rcv(int(n)) :: exactly(n)

fn lie (ch: !chneg(upload) >> chneg(exactly(2))): void = (
  channeg_upload_size{2}(ch);
  channeg_recv(ch, 3)) // error: index-unproved

fn stop_early (ch: chneg(exactly(1))): void = (
  channeg_exactly_end(ch); // error: index-unproved
  channel_close(ch))

fn presume (ch: !chpos(upload) >> chpos(exactly(n))): #[n: int] int(2) =
  case+ chanpos_upload(ch) of
  | chanpos_upload_size() => chanpos_recv(ch) // error: index-unproved

datasession box by chneg =
  | {a: t@ype} box_plain of rcv(a) :: nil
  | {a: vt@ype} box_linear of rcv(a) :: nil

fn peek (ch: chpos(box)): void =
  case+ chanpos_box(ch) of
  | chanpos_box_plain() => let
      val x: int = chanpos_recv(ch) // error: type-mismatch
    in
      channel_close(ch)
    end
  | chanpos_box_linear() => let
      val x = chanpos_recv(ch) // error: linear-leak
    in
      channel_close(ch)
    end

fn smuggle (ch: !chneg(box) >> chneg(rcv(chneg(nil)) :: nil)): void =
  channeg_box_plain{chneg(nil)}(ch) // error: linear-type-argument
