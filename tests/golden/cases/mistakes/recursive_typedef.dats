typedef ticks = snd(int) :: ticks

// command: check
// exit: 1
