typedef greet(k: type) = rcv(string) :: k
fn greeted {k: type} (ch: !chpos(greet(k)) >> chpos(k)): void = println!(chanpos_recv(ch))

fn other_part (ch: !chpos(ssrepeat(ssrcv(int), nil)) >> chpos(nil)): void =
  ssrepeat_follow(ch, greeted) // error: type-mismatch

fn half_a_part (ch: !chpos(ssoption(ssseq(greet, greet), nil)) >> chpos(nil)): void =
  ssoption_follow(ch, lam (ch) => greeted(ch)) // error: protocol-mismatch

fn wrong_side (ch: !chneg(ssmany(greet, nil))): void =
  chanpos_ssmany_done(ch) // error: protocol-mismatch

fn unequal (xs: chneg(ssvec(int, 2)), ys: chneg(ssvec(int, 3))): chneg(ssvec(@(int, int), 2)) =
  ssvec_zip(xs, ys) // error: index-unproved

fn past_the_end (xs: !chneg(ssvec(int, 0)) >> chneg(ssvec(int, ~1))): int =
  ssvec_next(xs) // error: index-unproved
