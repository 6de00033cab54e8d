// The names that combine steps keep to the protocol, and castview2void is a cast.

fn last (ch: chpos(snd(int) :: nil)): void = channel_send_close(ch, 1)
fn early (ch: chpos(snd(int) :: snd(int) :: nil)): void = chanpos_send_close(ch, 1) // error: protocol-mismatch
fn backwards (ch: chneg(snd(int) :: nil)): void = channel_send_close(ch, 1) // error: protocol-mismatch
fn again (ch: chneg(snd(int) :: nil)): int =
  let val x = channel_recv_close(ch) in channel_close(ch); x end // error: linear-consumed

fn ask (s: service(int, nil)): void = channel_close(chansrvc2_request(1, s))
fn misask (s: service(int, nil)): void = channel_close(chansrvc2_request("1", s)) // error: type-mismatch

datavtype door (bool) = {open: bool} Door (open)
fn force (d: !door(false) >> door(true)): void = { prval () = $UN.castview2void{door(true)}(d) }
fn guess (d: !door(false) >> door(true)): void = { prval () = $UN.castview2void(d) }
fn drop (d: door(true)): void = { prval () = $UN.castview2void(d) } // error: linear-leak
fn skip (ch: !chneg(snd(int) :: nil) >> chneg(nil)): void = {
  prval () = $UN.castview2void{chneg(nil)}(ch) // error: protocol-trusted-type, protocol-trusted-type
}
fn forge (d: door(true)): chneg(nil) = let
  prval () = $UN.castview2void(d) // error: protocol-trusted-type
in d end
