datasession guards(int) by chneg =
  | {n: nat | n < 0} guards_sign(n) of nil // warning: protocol-dead-label
  | {n: pos} {k: int | k > n; k < 1} guards_two(n) of nil // warning: protocol-dead-label
  | {n: int | 2 * n == 1} guards_parity(n) of nil // warning: protocol-dead-label
  | {b: bool | b && ~b} guards_bool(0) of nil // warning: protocol-dead-label
  | {n: int | n > 100; n < 102} guards_narrow(n) of nil
  | {n, k: int | n + k == 7; n - k == 1} guards_solved(n) of nil

datasession named(n: nat) by chpos =
  | {n < 0} named_negative of nil // warning: protocol-dead-label
  | {n > 5} named_large of nil

datasession door by chneg = close of nil // warning: name-hides-operation
