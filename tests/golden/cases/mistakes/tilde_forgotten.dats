fun size (xs: List_vt(int)): int =
  case+ xs of
  | list_vt_nil() => 0
  | ~list_vt_cons(_, rest) => 1 + size(rest)

// command: check
// exit: 1
