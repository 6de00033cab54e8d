// One pair of handlers, reused under every combinator, and under nested ones.
// mode: --channels buffered
// mode: --channels sync
stadef greet = ssrequest(string, int)

fn greeted {k: type} (ch: !chpos(greet(k)) >> chpos(k)): void =
  ssrequest_reply(ch, lam (name) => sz2i(strlen(name)))
fn greets {k: type} (ch: !chneg(greet(k)) >> chneg(k)): void = print!(ssrequest_ask(ch, "ada"), " ")

fn skipped {k: type} (ch: !chpos(ssskip(k)) >> chpos(k)): void = ()
fn skips {k: type} (ch: !chneg(ssskip(k)) >> chneg(k)): void = print("skip ")

fn session {P: sspart} (title: string, server: ssserver(P), client: ssclient(P)): void = let
  val ch = channeg_create{P(nil)}(llam (ch) => (server(ch); channel_close(ch)))
in
  print!(title, ": "); client(ch); channel_close(ch); println!(".")
end

fn by_flag (flag: bool): void = (
  session{ssmenu(greet, ssskip)}("menu",
    lam (ch) => ssmenu_follow(ch, greeted, skipped), lam (ch) => ssmenu_if(ch, flag, greets, skips));
  session{ssbranch(greet, ssskip)}("branch",
    lam (ch) => ssbranch_if(ch, flag, greeted, skipped), lam (ch) => ssbranch_follow(ch, greets, skips));
  session{ssoption(greet)}("option",
    lam (ch) => ssoption_follow(ch, greeted), lam (ch) => ssoption_when(ch, flag, greets));
  session{ssmaybe(greet)}("maybe",
    lam (ch) => ssmaybe_when(ch, flag, greeted), lam (ch) => ssmaybe_follow(ch, greets))
)

// A whole protocol, with a server that knows nothing of parts.
typedef hello = snd(string) :: nil
fn hello (ch: chpos(hello)): void = (channel_send(ch, "hello "); channel_close(ch))

implement main0 () = (
  by_flag(true); by_flag(false);
  session{ssseq(greet, greet)}("sequence",
    lam (ch) => (greeted(ch); greeted(ch)), lam (ch) => (greets(ch); greets(ch)));
  session{ssrepeat(greet)}("repeat",
    lam (ch) => ssrepeat_follow(ch, greeted), lam (ch) => ssrepeat_times(ch, 3, greets));
  session{ssmany(greet)}("many",
    lam (ch) => ssmany_times(ch, 2, greeted), lam (ch) => ssmany_follow(ch, greets));
  session{ssrepeat(ssseq(ssmany(ssoption(greet)), greet))}("nested",
    lam (ch) => ssrepeat_follow(ch, lam (ch) =>
      (ssmany_times(ch, 2, lam (ch) => ssoption_follow(ch, greeted)); greeted(ch))),
    lam (ch) => ssrepeat_times(ch, 2, lam (ch) =>
      (ssmany_follow(ch, lam (ch) => ssoption_when(ch, true, greets)); greets(ch); print("| "))));
  session{ssseq(ssrepeat(ssrcv(int)), sssnd(int))}("sum",
    lam (ch) => let
      val sum = ssrepeat_fold(ch, 0, lam (ch, sum) => sum + channel_recv(ch))
    in
      channel_send(ch, sum)
    end,
    lam (ch) => (
      ssrepeat_foreach(ch, $list{int}(1, 2, 3), lam (ch, x) => channel_send(ch, x));
      print(channel_recv(ch))));
  session{ssmany(sssnd(int))}("product",
    lam (ch) => ssmany_foreach(ch, $list{int}(2, 3, 4), lam (ch, x) => channel_send(ch, x)),
    lam (ch) => print(ssmany_fold(ch, 1, lam (ch, product) => product * channel_recv(ch))));
  session{ssseq(ssrepeat(ssskip), sssnd(int))}("long",
    lam (ch) => channel_send(ch, ssrepeat_fold(ch, 0, lam (ch, n) => n + 1)),
    lam (ch) => (ssrepeat_times(ch, 20000, lam (ch) => ()); print(channel_recv(ch))));
  session{ssrepeat(sstimes(hello))}("embedded",
    lam (ch) => ssrepeat_follow(ch, lam (ch) => sstimes_serve(ch, llam (part) => hello(part))),
    lam (ch) => ssrepeat_times(ch, 2, lam (ch) => let
      val part = sstimes_elim(ch)
    in
      print(channel_recv(part)); channel_close(part)
    end))
)
