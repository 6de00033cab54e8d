// A channel that a constructor hides under its datatype's parameter is cancelled.
exception Stop of ()
datavtype parcel(a: vt@ype) =
  | Empty(a) of ()
  | Packed(int) of (a, a -<cloref1> void)

fn work (n: int): void = let
  val ch = channeg_create{nil}(llam (c) =>
    try channel_close(c) with ~SessionFailed(_) => println!("cancelled"))
  val x: parcel(int) = Packed{chneg(nil)}(ch, lam (c) => channel_close(c))
  val () = if n > 0 then $raise Stop()
in
  case+ x of ~Empty() => () | ~Packed(y, finish) => finish(y)
end

implement main0 () = try work(1) with ~Stop() => ()
