// The connectives of linear logic as protocols, where a chneg(A) is a proof of A.

// A ⊗ B, in which the client gets both: the server hands over an A, and goes on as B.
typedef sstimes (A: type, B: type) = snd(chneg(A)) :: B
stadef sstimes (A: type) = lam (B: type) => sstimes(A, B)

// Joins two channels into one.
fn sstimes_intro {A, B: type} (a: chneg(A), b: chneg(B)): chneg(sstimes(A, B)) =
  channeg_create(llam (ch) => (chanpos_send(ch, a); chanposneg_link(ch, b)))

// Takes the A out, and leaves the B.
fn sstimes_elim {A, B: type} (ch: !chneg(sstimes(A, B)) >> chneg(B)): chneg(A) = channeg_send(ch)

// Serves the A in a thread of its own, so that a whole protocol can be a part of another.
fn sstimes_serve {A, B: type}
  (ch: !chpos(sstimes(A, B)) >> chpos(B), server: chpos(A) -<lincloptr1> void): void =
  chanpos_send(ch, channeg_create{A}(server))

// A ⊸ B, in which the client gives up an A and gets a B for it.
typedef ssimplies (A: type, B: type) = rcv(chneg(A)) :: B
stadef ssimplies (A: type) = lam (B: type) => ssimplies(A, B)

// The channel of a function on channels.
fn ssimplies_intro {A, B: type} (f: chneg(A) -<lincloptr1> chneg(B)): chneg(ssimplies(A, B)) =
  channeg_create(llam (ch) => let val a = chanpos_recv(ch) in chanposneg_link(ch, f(a)) end)

// Applies such a channel to an A.
fn ssimplies_elim {A, B: type} (f: chneg(ssimplies(A, B)), a: chneg(A)): chneg(B) =
  (channeg_recv(f, a); f)

// A channel of A if the index is true, and one of B if it is false.
datavtype sseither (A: type, B: type, bool) =
  | sseither_left (A, B, true) of chneg(A)
  | sseither_right (A, B, false) of chneg(B)

// A ⊕ B, in which the client gets one and the server decides which.
datasession ssplus (A: type, B: type) by chpos =
  | ssplus_left of A
  | ssplus_right of B

// Offers an A, or a B, as one of the two.
fn ssplus_intro_left {A, B: type} (a: chneg(A)): chneg(ssplus(A, B)) =
  channeg_create(llam (ch) => (chanpos_ssplus_left(ch); chanposneg_link(ch, a)))
fn ssplus_intro_right {A, B: type} (b: chneg(B)): chneg(ssplus(A, B)) =
  channeg_create(llam (ch) => (chanpos_ssplus_right(ch); chanposneg_link(ch, b)))

// The one that the server decides on.
fn ssplus_elim {A, B: type} (ch: chneg(ssplus(A, B))): [left: bool] sseither(A, B, left) =
  case+ channeg_ssplus(ch) of
  | channeg_ssplus_left() => sseither_left{A, B}(ch)
  | channeg_ssplus_right() => sseither_right{A, B}(ch)

// A & B, in which the client gets one and decides which.
datasession sswith (A: type, B: type) by chneg =
  | sswith_left of A
  | sswith_right of B

// Offers both, through one function that is told whether the client wants the left one.
fn sswith_intro {A, B: type}
  (make: {left: bool} bool(left) -<lincloptr1> sseither(A, B, left)): chneg(sswith(A, B)) =
  channeg_create(llam (ch) =>
    case+ chanpos_sswith(ch) of
    | chanpos_sswith_left() => let
        val+ ~sseither_left(a) = make(true)
      in
        chanposneg_link(ch, a)
      end
    | chanpos_sswith_right() => let
        val+ ~sseither_right(b) = make(false)
      in
        chanposneg_link(ch, b)
      end)

// Takes the A, or the B.
fn sswith_elim_left {A, B: type} (ch: chneg(sswith(A, B))): chneg(A) =
  (channeg_sswith_left(ch); ch)
fn sswith_elim_right {A, B: type} (ch: chneg(sswith(A, B))): chneg(B) =
  (channeg_sswith_right(ch); ch)
