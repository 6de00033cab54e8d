// A linear queue behind an interface, and a file that is loaded at run time.
#include "share/atspre_staload.hats"
staload "./queue_module/queue.sats"
staload _(*anon*) = "./queue_module/queue.dats"
staload N = "./queue_module/names.sats"
#include "./queue_module/params.hats"
dynload "./queue_module/names.dats"
fun drain{n:nat}(q: queue(int, n)): void =
  if q.size() > 0 then (print!(q.get(), " "); drain(q)) else queue_free_nil(q)
implement main0() = {
  val q = queue_make{int}()
  val () = q.put($N.fresh())
  val () = q.put(2 * CAPACITY)
  val () = println!($N.greeting, " ", q.get())
  val () = queue_put<int>(q, $N.fresh())
  prval () = lemma_queue_param(q)
  val () = drain(q)
#if VERBOSE > 0
  val () = println!("verbose")
#else
  val () = print_newline()
#endif
}
