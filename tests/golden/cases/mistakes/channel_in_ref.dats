fun keep (ch: chneg(nil)): void = let
  val r = ref<chneg(nil)>(ch)
in
end

// command: check
// exit: 1
