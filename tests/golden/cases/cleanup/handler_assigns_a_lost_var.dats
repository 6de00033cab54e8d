// The end in a `var` that the body of a `try` has used is lost, though the handler names the `var`.
exception Oops of ()

fn start (name: string): chneg(nil) = channeg_create{nil}(llam (c) =>
  try channel_close(c) with ~SessionFailed(_) => println!(name, " cancelled"))

implement main0 () = let
  var ch: chneg(nil)
  val () = try (ch := start("first"); $raise Oops()) with ~Oops() => ch := start("second")
in
  channel_close(ch)
end
