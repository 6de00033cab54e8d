// The votes are indices, so a coordinator that commits after a "no" does not compile.
datasession commit among coordinator, left, right =
  coordinator -> left: prepare(int) :: coordinator -> right: prepare(int) ::
  {l: bool} left -> coordinator: vote(bool(l)) ::
  {r: bool} right -> coordinator: vote(bool(r)) ::
  ( {l && r} coordinator -> left: commit() :: coordinator -> right: commit() :: nil
  | {~(l && r)} coordinator -> left: abort() :: coordinator -> right: abort() :: nil )

// Each account gives its balance afterwards.
fn left (ch: chrole(commit_left), balance: Int): int = let
  val amount = g1ofg0(ch.recv_prepare())
in
  ch.send_vote(amount <= balance);
  case+ ch.offer() of
  | .commit() => (channel_close(ch); balance - amount)
  | .abort() => (channel_close(ch); balance)
end

fn right (ch: chrole(commit_right), balance: int): int = let
  val amount = ch.recv_prepare()
in
  ch.send_vote(true);
  case+ ch.offer() of
  | .commit() => (channel_close(ch); balance + amount)
  | .abort() => (channel_close(ch); balance)
end

fn transfer (amount: int): bool = let
  val ch = commit_create(
    llam (ch) => let val _ = left(ch, 100) in end, llam (ch) => let val _ = right(ch, 0) in end)
  val () = (ch.send_prepare(amount); ch.send_prepare(amount))
  val l = ch.recv_vote()
  val r = ch.recv_vote()
in
  if l && r then (ch.send_commit(); ch.send_commit(); channel_close(ch); true)
  else (ch.send_abort(); ch.send_abort(); channel_close(ch); false)
end

implement main0 () = (
  println!("moved 70: ", transfer(70));
  println!("moved 170: ", transfer(170))
)
