// A race with a job left.
fn quickest (): int = let
  val r = race_make{int}()
  val () = (race_add(r, llam () => 1); race_add(r, llam () => 2))
  val first = race_next(r)
in
  first //BAD
  //OK race_cancel(r); first
end
