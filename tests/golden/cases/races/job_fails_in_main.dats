// A job's failure that nobody catches ends the main thread, with the first cause.
// mode: --channels buffered
// mode: --channels sync
// exit: 1

implement main0 () = let
  val r = race_make{void}()
in
  race_add(r, llam () => assertloc(false));
  race_next(r);
  race_free(r)
end
