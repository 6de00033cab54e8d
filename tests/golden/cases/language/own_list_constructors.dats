// The library's nil and cons follow a program's own list_nil and list_cons, while those are in scope.
local
  datatype chain = list_nil | list_cons of (int, chain)
  fun total (xs: chain): int = case+ xs of nil() => 0 | cons(x, rest) => x + total(rest)
in
  val own = total(cons(1, list_sing(2)))
end

implement main0 () = println!(own, " ", length(cons(1, nil())))
