datasession a by chneg = a_x of nil | a_x of nil // error: name-duplicate
datasession b by chneg = b_x of c and c by chpos = b_x of nil // error: name-duplicate
datasession d by chneg = d_x of nil and d by chneg = d_y of nil // error: name-duplicate
datasession e by chneg = e of nil // error: name-duplicate
datasession f(t: type, t: type) by chneg = f_x of nil // error: name-duplicate
datasession g = g_x of nil // error: protocol-chooser
datasession h by client = h_x of nil // error: protocol-chooser
datasession i with_ chneg = i_x of nil // error: protocol-chooser
datasession j(t: type+) by chneg = j_x of nil // error: type-variance
datasession k(nosuch) by chneg = k_x(0) of nil // error: name-unknown
datasession l by chneg = {m n: int} l_x of nil // error: syntax-unexpected

datasession arity(t: type, int) by chneg =
  | arity_none of nil // error: type-arity
  | arity_few(t) of nil // error: type-arity
  | arity_many(t, 1, 2) of nil // error: type-arity
  | arity_bare(t, 0) of arity // error: type-arity
  | arity_short(t, 0) of arity(t) // error: type-arity
  | arity_sort(t, t) of nil // error: type-sort
  | {n: int | n} arity_guard(t, n) of nil // error: type-sort
  | arity_free(t, n) of nil // error: name-unknown

datatype colour = red
datasession rest by chpos =
  | rest_missing // error: protocol-continuation
  | rest_unit of () // error: protocol-continuation
  | rest_pair of (nil, nil) // error: protocol-continuation
  | rest_int of int // error: protocol-continuation
  | rest_index of 3 // error: protocol-continuation
  | rest_data of colour // error: protocol-continuation
  | rest_end of chneg(nil) // error: protocol-continuation
  | rest_step of snd(int) // error: protocol-continuation
  | rest_head of int :: nil // error: protocol-continuation
  | rest_tail of snd(int) :: string // error: protocol-continuation
  | rest_function of int -> int // error: protocol-continuation
  | {t: vt@ype} rest_linear of t // error: protocol-continuation
  | rest_exists of [n: nat] snd(int(n)) :: nil // error: protocol-continuation

// The uses of a faulty declaration add nothing.
fn read (ch: chneg(rest)): void =
  case+ channeg_rest(ch) of
  | channeg_rest_int() => channel_close(ch)
  | channeg_rest_missing() => channel_close(ch)
fn choose (ch: chpos(rest)): void = (chanpos_rest_int(ch); channel_close(ch))
fn dropped (ch: chneg(arity(nil, 0))): void = (channeg_arity_few(ch); channel_close(ch))
fn sideless (ch: chneg(g)): void = (channeg_g_x(ch); channel_close(ch))
fn sideless (ch: chpos(g)): void = case+ chanpos_g(ch) of chanpos_g_x() => channel_close(ch)
