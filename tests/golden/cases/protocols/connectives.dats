// Theorems of linear logic, built from the library's introductions and eliminations.
// mode: --channels buffered
// mode: --channels sync
typedef word = snd(string) :: nil

fn say (text: string): chneg(word) =
  channeg_create(llam (ch) => (channel_send(ch, text); channel_close(ch)))
fn hear (ch: chneg(word)): void = (println!(channel_recv(ch)); channel_close(ch))

fn swap {A, B: type} (both: chneg(sstimes(A, B))): chneg(sstimes(B, A)) = let
  val a = sstimes_elim(both)
in
  sstimes_intro(both, a)
end

fn mirror {A, B: type} (one: chneg(ssplus(A, B))): chneg(ssplus(B, A)) =
  case+ ssplus_elim(one) of
  | ~sseither_left(a) => ssplus_intro_right(a)
  | ~sseither_right(b) => ssplus_intro_left(b)

// Both alternatives use the same channel.
fn either_way {A: type} (a: chneg(A)): chneg(sswith(A, sstimes(word, A))) =
  sswith_intro(llam (left) =>
    if left then sseither_left(a) else sseither_right(sstimes_intro(say("extra"), a)))

fn hear_both (both: chneg(sstimes(word, word))): void = (hear(sstimes_elim(both)); hear(both))

fn hear_one (one: chneg(ssplus(word, word))): void =
  case+ ssplus_elim(one) of
  | ~sseither_left(a) => (print("left "); hear(a))
  | ~sseither_right(b) => (print("right "); hear(b))

implement main0 () = let
  typedef pair = sstimes(word, word)
  val swapper = ssimplies_intro{pair, pair}(llam (both) => swap(both))
in
  hear_both(ssimplies_elim(swapper, sstimes_intro(say("a"), say("b"))));
  hear_one(mirror(ssplus_intro_left{word, word}(say("c"))));
  hear_one(mirror(ssplus_intro_right{word, word}(say("d"))));
  hear(sswith_elim_left(either_way(say("e"))));
  hear_both(sswith_elim_right(either_way(say("f"))))
end
