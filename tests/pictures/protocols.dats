// Protocols of each kind, for tests/pictures/test_protocols.py.

typedef adder = rcv(int) :: rcv(int) :: snd(chneg(snd(int) :: nil)) :: nil

datasession lobby by chneg =
  | lobby_play of rcv(string) :: turn(3)
  | lobby_leave of nil
and turn(int) by chpos =
  | {n: pos} turn_ask(n) of rcv(int) :: turn(n - 1)
  | {m: nat} {bonus: pos | bonus < m} turn_grant(m) of snd(int(bonus)) :: turn(m + bonus)
  | turn_over(0) of lobby

vtypedef short_game = chneg(turn(1))

datasort door = open | shut
datasession gate(door) by chneg =
  | gate_push(shut()) of gate(open())
  | gate_pull(open()) of gate(shut())
  | gate_leave(shut()) of nil

datasession stack(a: type, rest: type) by chneg =
  | stack_push of rcv(a) :: stack(a, snd(a) :: stack(a, rest))
  | stack_pop of rest

typedef int_stack = stack(int, nil)

typedef shop = ssrepeat(ssmenu(ssrcv(string), ssseq(ssrcv(int), sssnd(bool))), nil)

typedef number = int
