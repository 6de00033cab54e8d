// The deadlock of the paper's section 3. It needs channeg_create2, and so --unsafe:
//
//     datsc run --unsafe deadlock.dats        names the blocked threads
//     datsc explore --unsafe deadlock.dats    shows the schedule that blocks them

typedef number = rcv(int) :: nil
typedef carrier = rcv(chneg(number)) :: nil

// Each channel follows its protocol, but this thread comes to hold both ends of the second.
fun server (first: chpos(carrier), second: chpos(number)): void = let
  val other_end = chanpos_recv(first)
  val x = chanpos_recv(second)
in
  channeg_recv(other_end, x);
  channeg_close(other_end);
  chanpos_close(second);
  chanpos_close(first)
end

implement main0 () = let
  val (first, second) = channeg_create2{carrier, number}(llam (a, b) => server(a, b))
in
  channeg_recv(first, second);
  channeg_close(first)
end
