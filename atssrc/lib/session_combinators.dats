// Protocols built from parts: in sequence, as a choice, as an option and in repetition.

// A part of a protocol, which takes what follows it and gives the whole.
sortdef sspart = type -> type

// The part with no steps.
typedef ssskip (k: type) = k

// The part in which the server sends one value, or receives one.
stadef sssnd (a: vt@ype) = lam (k: type) => snd(a) :: k
stadef ssrcv (a: vt@ype) = lam (k: type) => rcv(a) :: k

// One part, then another.
typedef ssseq (P: sspart, Q: sspart, k: type) = P(Q(k))
stadef ssseq (P: sspart, Q: sspart) = lam (k: type) => P(Q(k))

// Plays a part on the server's end, or on the client's, whatever follows it.
typedef ssserver (P: sspart) = {k: type} (!chpos(P(k)) >> chpos(k)) -<cloref1> void
typedef ssclient (P: sspart) = {k: type} (!chneg(P(k)) >> chneg(k)) -<cloref1> void

// Plays a part with a value of type a, and gives one of type b.
typedef ssserver (P: sspart, a: vt@ype, b: vt@ype) =
  {k: type} (!chpos(P(k)) >> chpos(k), a) -<cloref1> b
typedef ssclient (P: sspart, a: vt@ype, b: vt@ype) =
  {k: type} (!chneg(P(k)) >> chneg(k), a) -<cloref1> b

// One of two parts, as the client decides.
datasession ssmenu (P: sspart, Q: sspart, k: type) by chneg =
  | ssmenu_left of P(k)
  | ssmenu_right of Q(k)
stadef ssmenu (P: sspart, Q: sspart) = lam (k: type) => ssmenu(P, Q, k)

// Chooses the left part if the condition holds and the right one if not, and plays it.
fn ssmenu_if {P, Q: sspart} {k: type}
  (ch: !chneg(ssmenu(P, Q, k)) >> chneg(k), test: bool, left: ssclient(P), right: ssclient(Q))
  : void =
  if test then (channeg_ssmenu_left(ch); left(ch)) else (channeg_ssmenu_right(ch); right(ch))

// Plays the part that the client chooses.
fn ssmenu_follow {P, Q: sspart} {k: type}
  (ch: !chpos(ssmenu(P, Q, k)) >> chpos(k), left: ssserver(P), right: ssserver(Q)): void =
  case+ chanpos_ssmenu(ch) of
  | chanpos_ssmenu_left() => left(ch)
  | chanpos_ssmenu_right() => right(ch)

// One of two parts, as the server decides.
datasession ssbranch (P: sspart, Q: sspart, k: type) by chpos =
  | ssbranch_left of P(k)
  | ssbranch_right of Q(k)
stadef ssbranch (P: sspart, Q: sspart) = lam (k: type) => ssbranch(P, Q, k)

// Chooses the left part if the condition holds and the right one if not, and plays it.
fn ssbranch_if {P, Q: sspart} {k: type}
  (ch: !chpos(ssbranch(P, Q, k)) >> chpos(k), test: bool, left: ssserver(P), right: ssserver(Q))
  : void =
  if test then (chanpos_ssbranch_left(ch); left(ch)) else (chanpos_ssbranch_right(ch); right(ch))

// Plays the part that the server chooses.
fn ssbranch_follow {P, Q: sspart} {k: type}
  (ch: !chneg(ssbranch(P, Q, k)) >> chneg(k), left: ssclient(P), right: ssclient(Q)): void =
  case+ channeg_ssbranch(ch) of
  | channeg_ssbranch_left() => left(ch)
  | channeg_ssbranch_right() => right(ch)

// A part or nothing, as the client decides.
datasession ssoption (P: sspart, k: type) by chneg =
  | ssoption_some of P(k)
  | ssoption_none of k
stadef ssoption (P: sspart) = lam (k: type) => ssoption(P, k)

// Plays the part if the condition holds.
fn ssoption_when {P: sspart} {k: type}
  (ch: !chneg(ssoption(P, k)) >> chneg(k), test: bool, play: ssclient(P)): void =
  if test then (channeg_ssoption_some(ch); play(ch)) else channeg_ssoption_none(ch)

// Plays the part if the client wants it.
fn ssoption_follow {P: sspart} {k: type}
  (ch: !chpos(ssoption(P, k)) >> chpos(k), play: ssserver(P)): void =
  case+ chanpos_ssoption(ch) of
  | chanpos_ssoption_some() => play(ch)
  | chanpos_ssoption_none() => ()

// A part or nothing, as the server decides.
datasession ssmaybe (P: sspart, k: type) by chpos =
  | ssmaybe_some of P(k)
  | ssmaybe_none of k
stadef ssmaybe (P: sspart) = lam (k: type) => ssmaybe(P, k)

// Plays the part if the condition holds.
fn ssmaybe_when {P: sspart} {k: type}
  (ch: !chpos(ssmaybe(P, k)) >> chpos(k), test: bool, play: ssserver(P)): void =
  if test then (chanpos_ssmaybe_some(ch); play(ch)) else chanpos_ssmaybe_none(ch)

// Plays the part if the server wants it.
fn ssmaybe_follow {P: sspart} {k: type}
  (ch: !chneg(ssmaybe(P, k)) >> chneg(k), play: ssclient(P)): void =
  case+ channeg_ssmaybe(ch) of
  | channeg_ssmaybe_some() => play(ch)
  | channeg_ssmaybe_none() => ()

// A part, as many times as the client decides.
datasession ssrepeat (P: sspart, k: type) by chneg =
  | ssrepeat_more of P(ssrepeat(P, k))
  | ssrepeat_done of k
stadef ssrepeat (P: sspart) = lam (k: type) => ssrepeat(P, k)

// Plays the part once for each item of a list.
fun ssrepeat_foreach {P: sspart} {k: type} {a: t@ype}
  (ch: !chneg(ssrepeat(P, k)) >> chneg(k), xs: List(a), play: ssclient(P, a, void)): void =
  case+ xs of
  | list_nil() => channeg_ssrepeat_done(ch)
  | list_cons(x, xs) => (channeg_ssrepeat_more(ch); play(ch, x); ssrepeat_foreach(ch, xs, play))

// Plays the part n times.
fun ssrepeat_times {P: sspart} {k: type}
  (ch: !chneg(ssrepeat(P, k)) >> chneg(k), n: int, play: ssclient(P)): void =
  if n <= 0 then channeg_ssrepeat_done(ch)
  else (channeg_ssrepeat_more(ch); play(ch); ssrepeat_times(ch, n - 1, play))

// Plays the part until the client is done, handing a state from each round to the next.
fun ssrepeat_fold {P: sspart} {k: type} {s: vt@ype}
  (ch: !chpos(ssrepeat(P, k)) >> chpos(k), state: s, play: ssserver(P, s, s)): s =
  case+ chanpos_ssrepeat(ch) of
  | chanpos_ssrepeat_more() => let val next = play(ch, state) in ssrepeat_fold(ch, next, play) end
  | chanpos_ssrepeat_done() => state

// Plays the part until the client is done.
fn ssrepeat_follow {P: sspart} {k: type}
  (ch: !chpos(ssrepeat(P, k)) >> chpos(k), play: ssserver(P)): void =
  ssrepeat_fold{P}{k}{void}(ch, (), lam (ch, _) => play(ch))

// A part, as many times as the server decides.
datasession ssmany (P: sspart, k: type) by chpos =
  | ssmany_more of P(ssmany(P, k))
  | ssmany_done of k
stadef ssmany (P: sspart) = lam (k: type) => ssmany(P, k)

// Plays the part once for each item of a list.
fun ssmany_foreach {P: sspart} {k: type} {a: t@ype}
  (ch: !chpos(ssmany(P, k)) >> chpos(k), xs: List(a), play: ssserver(P, a, void)): void =
  case+ xs of
  | list_nil() => chanpos_ssmany_done(ch)
  | list_cons(x, xs) => (chanpos_ssmany_more(ch); play(ch, x); ssmany_foreach(ch, xs, play))

// Plays the part n times.
fun ssmany_times {P: sspart} {k: type}
  (ch: !chpos(ssmany(P, k)) >> chpos(k), n: int, play: ssserver(P)): void =
  if n <= 0 then chanpos_ssmany_done(ch)
  else (chanpos_ssmany_more(ch); play(ch); ssmany_times(ch, n - 1, play))

// Plays the part until the server is done, handing a state from each round to the next.
fun ssmany_fold {P: sspart} {k: type} {s: vt@ype}
  (ch: !chneg(ssmany(P, k)) >> chneg(k), state: s, play: ssclient(P, s, s)): s =
  case+ channeg_ssmany(ch) of
  | channeg_ssmany_more() => let val next = play(ch, state) in ssmany_fold(ch, next, play) end
  | channeg_ssmany_done() => state

// Plays the part until the server is done.
fn ssmany_follow {P: sspart} {k: type}
  (ch: !chneg(ssmany(P, k)) >> chneg(k), play: ssclient(P)): void =
  ssmany_fold{P}{k}{void}(ch, (), lam (ch, _) => play(ch))
