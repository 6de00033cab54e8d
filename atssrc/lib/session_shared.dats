// One server that many clients share, by taking turns.

// A client's session with a shared server. Each turn is the part P.
datasession ssshared (P: sspart) by chneg =
  | ssshared_turn of P(ssshared(P))
  | ssshared_join of rcv(chpos(ssshared(P))) :: ssshared(P)
  | ssshared_done of nil

// Asks for a turn. Turns are exclusive, and come in the order in which they were asked for.
fn ssshared_take {P: sspart} (ch: !chneg(ssshared(P)) >> chneg(P(ssshared(P)))): void =
  channeg_ssshared_turn(ch)

// Starts a thread that is another client of the same server.
fn ssshared_fork {P: sspart}
  (ch: !chneg(ssshared(P)), client: chneg(ssshared(P)) -<lincloptr1> void): void =
  (channeg_ssshared_join(ch); channeg_recv(ch, chanpos_create{ssshared(P)}(client)))

// This client wants no more turns.
fn ssshared_leave {P: sspart} (ch: chneg(ssshared(P))): void =
  (channeg_ssshared_done(ch); channeg_close(ch))

datavtype _shared_event (P: sspart) =
  | _shared_turn (P) of chpos(P(ssshared(P)))
  | _shared_joined (P) of (chpos(ssshared(P)), chpos(ssshared(P)))
  | _shared_gone (P) of ()

fn _shared_watch {P: sspart} {n: nat}
  (r: !race(_shared_event(P), n) >> race(_shared_event(P), n + 1), ch: chpos(ssshared(P))): void =
  race_add{_shared_event(P)}(r, llam () =>
    try (
      case+ chanpos_ssshared(ch) of
      | chanpos_ssshared_turn() => _shared_turn{P}(ch)
      | chanpos_ssshared_join() => let val new = chanpos_recv(ch) in _shared_joined{P}(ch, new) end
      | chanpos_ssshared_done() => (chanpos_close(ch); _shared_gone{P}())
    ) with ~SessionFailed(_) => _shared_gone{P}())

// Plays each turn, handing a state from one to the next, and gives the last state once all clients
// have left. If a client fails, the state stays as it was before its turn, and the others go on.
fn ssshared_serve {P: sspart} {s: t@ype}
  (ch: chpos(ssshared(P)), state: s, turn: ssserver(P, s, s)): s = let
  fn play (ch: chpos(P(ssshared(P))), state: s): Option_vt(@(chpos(ssshared(P)), s)) =
    try let val next = turn{ssshared(P)}(ch, state) in Some_vt(@(ch, next)) end
    with ~SessionFailed(_) => None_vt()
  fun serve {n: nat} (r: race(_shared_event(P), n), state: s): s =
    if race_size(r) = 0 then (race_free(r); state)
    else case+ race_next(r) of
    | ~_shared_turn(ch) => (
        case+ play(ch, state) of
        | ~Some_vt(@(ch, next)) => (_shared_watch{P}(r, ch); serve(r, next))
        | ~None_vt() => serve(r, state))
    | ~_shared_joined(ch, new) =>
      (_shared_watch{P}(r, new); _shared_watch{P}(r, ch); serve(r, state))
    | ~_shared_gone() => serve(r, state)
  val r = race_make{_shared_event(P)}()
in
  _shared_watch{P}(r, ch); serve(r, state)
end
