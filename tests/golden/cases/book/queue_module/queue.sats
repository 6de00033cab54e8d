#define ATS_PACKNAME "BOOK.queue"
#include "./params.hats"
absvtype queue_vtype(a:vt@ype+, n:int) = ptr
vtypedef queue(a:vt0p, n:int) = queue_vtype(a, n)
vtypedef queue(a:vt0p) = [n:int] queue(a, n)
exception Empty of ()
praxi lemma_queue_param{a:vt0p}{n:int}(!queue(INV(a), n)): [n >= 0] void
fun{} queue_make{a:vt0p}():<!wrt> queue(a, 0)
fun{a:vt0p} queue_free_nil(queue(INV(a), 0)): void
fun{a:vt0p} queue_size{n:int}(q: !queue(INV(a), n)): int(n)
fun{a:vt0p} queue_put{n:int}(q: !queue(INV(a), n) >> queue(a, n+1), x: a): void
fun{a:vt0p} queue_get{n:pos}(q: !queue(INV(a), n) >> queue(a, n-1)): (a)
overload .size with queue_size
overload .put with queue_put
overload .get with queue_get
