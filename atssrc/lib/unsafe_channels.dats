// Operations that can deadlock. A program may use them only with --unsafe.

// Starts a thread on the positive ends of two new channels, and gives the negative ends.
extern fun channeg_create2 {ss1, ss2: type}
  (server: (chpos(ss1), chpos(ss2)) -<lincloptr1> void): (chneg(ss1), chneg(ss2)) = "prim#create2"
