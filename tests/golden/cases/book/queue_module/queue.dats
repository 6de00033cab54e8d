#define ATS_DYNLOADFLAG 0
staload "./queue.sats"
datavtype two(a:vt@ype+, int) =
  {f,r:nat} Two(a, f+r) of (list_vt(a, f), list_vt(a, r))
assume queue_vtype(a:vt0p, n:int) = two(a, n)
implement{} queue_make() = Two(list_vt_nil, list_vt_nil)
implement{a} queue_free_nil(q) = { val+~Two(~list_vt_nil(), ~list_vt_nil()) = q }
implement{a} queue_size(q) = let val+Two(f, r) = q in length(f) + length(r) end
implement{a} queue_put(q, x) = {
  val+@Two(_, r) = q
  val () = r := list_vt_cons(x, r)
  prval () = fold@(q)
}
implement{a} queue_get(q) = let
  val+@Two(f, r) = q
in
  case+ f of
  | ~list_vt_cons(x, f1) => (f := f1; fold@(q); x)
  | ~list_vt_nil() => let
      val+~list_vt_cons(x, f1) = list_vt_reverse(r)
    in f := f1; r := list_vt_nil(); fold@(q); x end
end
