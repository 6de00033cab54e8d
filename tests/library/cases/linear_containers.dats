// Queues, heaps and buffers from libats.
#include "share/atspre_staload.hats"
staload "libats/SATS/qlist.sats"
staload _ = "libats/DATS/qlist.dats"
staload "libats/SATS/deqarray.sats"
staload _ = "libats/DATS/deqarray.dats"
staload "libats/SATS/stringbuf.sats"
staload _ = "libats/DATS/stringbuf.dats"
staload DA = "libats/SATS/dynarray.sats"
staload _ = "libats/DATS/dynarray.dats"
staload H = "libats/SATS/linheap_binomial.sats"
staload _ = "libats/DATS/linheap_binomial.dats"

// The last one left when every kth of a circle leaves.
fun survivor {n: pos} (circle: qlist(int, n), k: int, turn: int): int = let
  val x = qlist_takeout(circle)
in
  if iseqz(circle) then (qlist_free_nil(circle); x)
  else if turn = k then survivor(circle, k, 1)
  else (qlist_insert(circle, x); survivor(circle, k, turn + 1))
end

fun seat {n: nat} {i: nat} (circle: !qlist(int, n) >> qlist(int, n + i), i: int(i)): void =
  if i > 0 then (qlist_insert<int>(circle, length(circle) + 1); seat(circle, i - 1))

implement $H.compare_elt_elt<int> (x, y) = compare(y, x)
fun drain (heap: &($H.heap(int)) >> _): void =
  case+ $H.linheap_delmin_opt<int>(heap) of
  | ~Some_vt(x) => (print!(x, " "); drain(heap))
  | ~None_vt() => print_newline()

implement main0 () = {
  val out = stdout_ref
  val circle = qlist_make_nil{int}()
  val () = seat(circle, 12)
  implement qlist_foreach$fwork<int><void> (x, env) = x := 10 * x
  val () = (qlist_foreach<int>(circle); fprint_qlist<int>(out, circle); print_newline())
  val () = println!(survivor(circle, 3, 1))

  val deque = deqarray_make_cap<string>(i2sz(3))
  val () = (deqarray_insert_atend<string>(deque, "b"); deqarray_insert_atbeg<string>(deque, "a"))
  val () = deqarray_insert_atend<string>(deque, "c")
  val () = (fprint_deqarray<string>(out, deque); println!(" ", deqarray_get_at<string>(deque, i2sz(1))))
  val back = deqarray_takeout_atend<string>(deque)
  val front = deqarray_takeout_atbeg<string>(deque)
  val () = println!(back, front, deqarray_takeout_atbeg<string>(deque))
  val () = deqarray_free_nil(deque)

  val buffer = stringbuf_make_nil(4)
  val _ = stringbuf_insert(buffer, "x = ")
  val _ = stringbuf_insert(buffer, ~42)
  val _ = stringbuf_insert(buffer, ';')
  val () = println!(stringbuf_insert(buffer, true), " ", stringbuf_rget_at(buffer, i2sz(1)))
  val head = stringbuf_takeout(buffer, i2sz(2))
  val () = println!(stringbuf_truncate(buffer, i2sz(7)), stringbuf_get_size(buffer))
  val text = stringbuf_getfree_strptr(buffer)
  val () = (println!(head, "|", text); free(head); free(text))

  val D = $DA.dynarray_make_nil<int>(i2sz(1))
  val () = ($DA.dynarray_insert_atend_exn<int>(D, 5); $DA.dynarray_insert_atend_exn<int>(D, 2))
  val () = ($DA.dynarray_insert_at_exn<int>(D, i2sz(1), 9); $DA.dynarray_quicksort<int>(D))
  val () = ($DA.fprint_dynarray<int>(out, D); println!(" ", $DA.dynarray_takeout_atend_exn<int>(D)))
  val () = $DA.dynarray_free(D)

  var heap: $H.heap(int) = $H.linheap_nil{int}()
  var i: int
  val () = for (i := 1; i < 12; i := i + 1) $H.linheap_insert<int>(heap, i * i mod 13)
  val () = (println!($H.linheap_size<int>(heap)); drain(heap); $H.linheap_free<int>(heap))
}
