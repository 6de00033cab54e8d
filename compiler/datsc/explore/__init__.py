"""The paper's semantics, executable. It reads the checker's IR and shares nothing with the back
end or the runtime, so that each can be tested against the other."""
