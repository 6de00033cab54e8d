// The client sends a range. The worker answers with its name and the number of primes in the range.
typedef primes = rcv(int) :: rcv(int) :: snd(string) :: snd(int) :: nil
