// An argument that was evaluated to choose an overload still runs, though its callee is a proof.
prfn about_int (n: int): void = ()
prfn about_text (s: string): void = ()
overload about with about_int
overload about with about_text
overload .noted with about_int

fn with_int (pf: void | n: int): void = println!(n)
fn with_text (pf: void | s: string): void = println!(s)
overload shown with with_int
overload shown with with_text

prfn two_proofs (): (unit_p, unit_p) = (unit_p(), unit_p())

stadef numbers = snd(int) :: snd(int) :: snd(int) :: snd(int) :: snd(int) :: nil

fun count (ch: chpos(numbers)): void = (
  chanpos_send(ch, 1); chanpos_send(ch, 2); chanpos_send(ch, 3);
  chanpos_send(ch, 4); chanpos_send(ch, 5); chanpos_close(ch)
)

implement main0 () = let
  val ch = channeg_create{numbers}(llam (ch) => count(ch))
  val (first, second) = two_proofs()
in
  about(channeg_send(ch));
  (channeg_send(ch)).noted();
  shown(println!(channeg_send(ch)), "three");
  (println!(channeg_send(ch)); about_int)(0);
  println!(channeg_send(ch));
  channeg_close(ch)
end
