// A program's protocols may have the library's names, and leave the library's own code alone.
// mode: --channels buffered
// mode: --channels sync
datasession sslist(a: t@ype) by chpos = list_more of snd(a) :: sslist(a) | list_over of nil
datasession ssvec(a: t@ype, int) by chneg = {n: int} ssvec_nil(a, n) of snd(a) :: nil

abstype sspush(type)
datatype chanpos_sspush(a: type, type) = chanpos_sspush_item(a, snd(a) :: nil) of ()
extern fun chanpos_sspush {a: type} (!chpos(sspush(a)) >> chpos(ss)): #[ss: type] chanpos_sspush(a, ss)
extern fun channeg_sspush_item {a: type} (!chneg(sspush(a)) >> chneg(snd(a) :: nil)): void

implement main0 () = {
  val ch = channeg_create{sslist(int)}(llam (ch) => (chanpos_list_over(ch); channel_close(ch)))
  val- channeg_list_over() = channeg_sslist(ch)
  val () = channel_close(ch)

  val ch = channeg_create{ssvec(string, 9)}(llam (ch) => case+ chanpos_ssvec(ch) of
    chanpos_ssvec_nil() => (channel_send(ch, "own vector"); channel_close(ch)))
  val () = (channeg_ssvec_nil(ch); println!(channel_recv(ch)); channel_close(ch))

  val ch = channeg_create{sspush(string)}(llam (ch) => case+ chanpos_sspush(ch) of
    chanpos_sspush_item() => (channel_send(ch, "own stream"); channel_close(ch)))
  val () = (channeg_sspush_item(ch); println!(channel_recv(ch)); channel_close(ch))

  val () = println!(sspush_to_list(sspush_of_list(ssvec_to_list(ssvec_of_list($list{int}(1, 2))))))
}
