// The forms that a datasession may take.
// mode: --channels buffered
// mode: --channels sync
sortdef small = {n: nat | n < 10}

// No parameters, no leading bar, and the other spelling of the side.
datasession ping by channeg = ping_again of snd(string) :: ping | ping_stop() of (nil)

// A group in which the sides take turns, with an alias.
datasession ask(int) by chneg =
  | {n: pos} ask_more(n) of answer(n - 1) // a comment inside
  | {n: int} ask_stop(n) of nil
and answer(int) by chpos =
  | {n: nat} answer_yes(n) of word(ask(n))
  | {n: nat} answer_no(n) of ask(n)
where word(k: type) = snd(string) :: k

// Labels may leave out named parameters. These have the names that an expansion would like.
datasession echo(ss: t@ype, i: small, int, bool) by chneg =
  | {j: int} echo_it(ss, i, j, true) of rcv(ss) :: snd(@(ss, int(i))) :: nil
datasession twice(a: t@ype, n: nat) by chpos = twice_it of snd(a) :: snd(int(n)) :: nil

local
  datasession hidden by chpos = hidden_one of snd(int) :: nil
in
  datasession shown by chpos = shown_one of hidden
  fn serve_shown (ch: chpos(shown)): void =
    (chanpos_shown_one(ch); chanpos_hidden_one(ch); channel_send(ch, 1); channel_close(ch))
  fn use_shown (ch: chneg(shown)): void = let
    val+ channeg_shown_one() = channeg_shown(ch)
    val+ channeg_hidden_one() = channeg_hidden(ch)
  in
    println!(channel_recv(ch)); channel_close(ch)
  end
end

fun pong (ch: chpos(ping)): void =
  case+ chanpos_ping(ch) of
  | chanpos_ping_again() => (channel_send(ch, "pong"); pong(ch))
  | chanpos_ping_stop() => channel_close(ch)

// A reader admits any index, and learns the guard from the label.
fun oracle {n: int} (ch: chpos(ask(n)), n: int(n)): void =
  case+ chanpos_ask(ch) of
  | chanpos_ask_stop() => channel_close(ch)
  | chanpos_ask_more() =>
    if n > 1 then (chanpos_answer_yes(ch); channel_send(ch, "yes"); oracle(ch, n - 1))
    else (chanpos_answer_no(ch); oracle(ch, n - 1))

fun consult {n: nat} (ch: chneg(ask(n)), n: int(n)): void =
  if n = 0 then (channeg_ask_stop(ch); channel_close(ch))
  else (
    channeg_ask_more(ch);
    case+ channeg_answer(ch) of
    | channeg_answer_yes() => (println!(channel_recv(ch)); consult(ch, n - 1))
    | channeg_answer_no() => (println!("no"); consult(ch, n - 1)))

fn serve_echo {i, j: int} {b: bool} (ch: chpos(echo(string, i, j, b)), i: int(i)): void =
  case+ chanpos_echo(ch) of
  | chanpos_echo_it() => let val x = channel_recv(ch) in channel_send(ch, @(x, i)); channel_close(ch) end

fn use_twice {n: int} (ch: chneg(twice(char, n))): intGte(0) =
  case+ channeg_twice(ch) of
  | channeg_twice_it() => let
      val () = println!(channel_recv(ch))
      val n = channel_recv(ch)
    in
      channel_close(ch); n
    end

implement main0 () = {
  val ch = channeg_create{ping}(llam (ch) => pong(ch))
  val () = (channeg_ping_again(ch); println!(channel_recv(ch)))
  val () = (channeg_ping_stop(ch); channel_close(ch))
  val () = consult(channeg_create{ask(2)}(llam (ch) => oracle(ch, 2)), 2)
  val () = use_shown(channeg_create{shown}(llam (ch) => serve_shown(ch)))

  val ch = channeg_create{echo(string, 3, ~1, true)}(llam (ch) => serve_echo(ch, 3))
  val () = (channeg_echo_it{string}{3}{~1}(ch); channel_send(ch, "echo"))
  val @(text, three) = channel_recv(ch)
  val () = (println!(text, three); channel_close(ch))
  val () = println!(use_twice(channeg_create{twice(char, 4)}(llam (ch) =>
    (chanpos_twice_it{char, 4}(ch); channel_send(ch, 'c'); channel_send(ch, 4); channel_close(ch)))))

  datasession inner by chneg = inner_a of nil | inner_b of nil
  val ch = channeg_create{inner}(llam (ch) =>
    case+ chanpos_inner(ch) of
    | chanpos_inner_a() => (println!("a"); channel_close(ch))
    | chanpos_inner_b() => (println!("b"); channel_close(ch)))
  val () = (channeg_inner_b(ch); channel_close(ch))
}
