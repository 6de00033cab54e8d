// The program's own casts, also of items and through a template, leave nodes that can be written to.
staload UN = "prelude/SATS/unsafe.sats"
datavtype before = Before of (int, int)
datavtype after = After of (int, int)
datavtype other = Other of (int, int)

fn{a: vt@ype} convert (x: a): after = $UN.castvwtp0{after}(x)

fn bump (x: after): void = let
  val+ @After(n, _) = x
in
  n := n + 1; println!(n); free@(x)
end

implement main0 () = let
  val+ ~Some_vt(x) = $UN.castvwtp0{option_vt(after, true)}(Some_vt(Before(1, 0)))
in
  bump(x); bump(convert<other>(Other(2, 0)))
end
