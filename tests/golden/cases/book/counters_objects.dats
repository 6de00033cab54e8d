// Objects as records of closures, and as abstract types with dot calls.
#include "share/atspre_staload.hats"
typedef counter = '{ get= () -<cloref1> int, inc= () -<cloref1> void, reset= () -<cloref1> void }
fun counter(): counter = let
  val n = ref<int>(0)
in '{ get= lam() => !n, inc= lam() => !n := !n + 1, reset= lam() => !n := 0 } end
abstype account = ptr
extern fun account_make(string): account
extern fun account_get_balance(account): int
extern fun account_set_balance(account, int): void
extern fun account_deposit(account)(int): void
extern fun account_owner(account):<> string
extern fun fprint_account : (FILEref, account) -> void
extern fun print_account(account): void
symintr .balance
overload .balance with account_get_balance
overload .balance with account_set_balance
overload .deposit with account_deposit
overload .owner with account_owner
overload print with print_account
overload fprint with fprint_account of 10
local
datatype account_ = Account of (string, ref(int))
assume account = account_
in
implement account_make(s) = Account(s, ref(0))
implement account_get_balance(a) = let val+Account(_, r) = a in !r end
implement account_set_balance(a, n) = let val+Account(_, r) = a in r[] := n end
implement account_deposit(a) = lam(n) => a.balance(a.balance() + n)
implement account_owner(a) = case+ a of Account(s, _) => s
end
implement fprint_account(out, a) = fprint!(out, a.owner(), ": ", a.balance())
implement print_account(a) = fprint(stdout_ref, a)
implement fprint_val<account> = fprint_account
implement main0() = {
  val c = counter()
  val () = (c.inc(); c.inc(); println!(c.get()); c.reset(); println!(c.get()))
  val a = account_make "ann" and b = account_make "bob"
  val () = a.balance(10)
  val () = b.deposit()(7)
  val () = println!(a, "; ", b)
  implement fprint_list$sep<>(out) = fprint(out, " | ")
  val () = fprintln!(stdout_ref, $list{account}(a, b))
}
