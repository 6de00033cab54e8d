// Nodes that a cast turns into those of a list_vt can be written to.
implement main0 () = let
  val xs = g1ofg0_list_vt(list0_vt_cons(1, list0_vt_cons(2, list0_vt_nil())))
  implement(env) list_vt_foreach$fwork<int><env> (x, env) = x := x + 1
  val () = list_vt_foreach<int>(xs)
in
  println!(xs); free(xs)
end
