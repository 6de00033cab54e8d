// One search as a template, with its store given by hooks.
#include "share/atspre_staload.hats"
abstype node = ptr
typedef nodes = List0(node)
extern fun{} node_children(node): nodes
extern fun{} node_visit(node): bool
extern fun{} search(node): void
extern fun{} store_put(nodes): void
extern fun{} store_get(): Option_vt(node)
implement{}
search(nx) = let
//
fun loop(): void =
(
case+ store_get<>() of
| ~None_vt() => ()
| ~Some_vt(nx) =>
  if node_visit<>(nx) then (store_put(node_children(nx)); loop())
)
//
in
  store_put(list_sing(nx)); loop()
end
//
extern fun{} search_depth(node): void
extern fun{} search_breadth(node): void
implement{}
search_depth(nx) = let
val stack = ref<nodes>(list_nil)
implement store_put<>(nxs) = !stack := list_append(nxs, !stack)
implement store_get<>() =
  case+ !stack of
  | list_nil() => None_vt()
  | list_cons(nx, nxs) => (!stack := nxs; Some_vt(nx))
in search<>(nx) end
implement{}
search_breadth(nx) = search(nx) where
{
val queue = ref<nodes>(list_nil())
implement{} store_put(nxs) = queue[] := queue[] + nxs
implement{} store_get() = let
  val nxs = queue[]
in
  if isneqz(nxs) then (queue[] := nxs.tail(); Some_vt(nxs.head())) else None_vt()
end
}
//
local
assume node = string
implement
node_children<>(s) =
if length(s) < 3 then let
  fn more(t: string):<cloref1> string = strptr2string(string0_append(s, t))
in $list{node}(more "a", more "b") end else list_nil()
implement node_visit<>(s) = (print!("[", s, "]"); s != "bab")
in (* in-of-local *)
implement main0() =
{
  val () = (search_depth(""); print_newline())
  val () = (search_breadth(""); print_newline())
}
end // end of [local]
