// Printing to the file that a hook names.

// The file to print to, by default standard output.
extern fun{} gprint$out (): FILEref
implement{} gprint$out () = stdout_ref

// Prints a value, by default with fprint_val.
extern fun{a: t0p} gprint_val (x: a): void
implement{a} gprint_val (x) = fprint_val<a>(gprint$out<>(), x)
implement gprint_val<int> (x) = gprint_int<>(x)
implement gprint_val<char> (x) = gprint_char<>(x)
implement gprint_val<double> (x) = gprint_double<>(x)
implement gprint_val<string> (x) = gprint_string<>(x)
implement(a: t0p) gprint_val<List(a)> (xs) = gprint_list<a>(xs)
extern fun{a: vt0p} gprint_ref (x: &a): void
implement{a} gprint_ref (x) = fprint_ref<a>(gprint$out<>(), x)
fn{} gprint_float (x: float): void = fprint_double(gprint$out<>(), x)
overload gprint with gprint_float
fn{} gprint_int (x: int): void = fprint_int(gprint$out<>(), x)
fn{} gprint_bool (x: bool): void = fprint_bool(gprint$out<>(), x)
fn{} gprint_char (x: char): void = fprint_char(gprint$out<>(), x)
fn{} gprint_double (x: double): void = fprint_double(gprint$out<>(), x)
fn{} gprint_string (x: string): void = fprint_string(gprint$out<>(), x)
overload gprint with gprint_int
overload gprint with gprint_bool
overload gprint with gprint_char
overload gprint with gprint_double
overload gprint with gprint_string

// Ends the line, or writes out what is buffered.
fn{} gprint_newline (): void = fprint_newline(gprint$out<>())
fn{} gprint_flush (): void = fileref_flush(gprint$out<>())

// Prints the items with gprint_val, in brackets and with commas by default.
fn{a: t0p} gprint_list (xs: List(a)): void = (
  gprint_list$beg<>();
  list_iforeach_cloref<a>(xs, lam (i, x) =>
    ((if i > 0 then gprint_list$sep<>()); gprint_val<a>(x)));
  gprint_list$end<>())
extern fun{} gprint_list$beg (): void
extern fun{} gprint_list$sep (): void
extern fun{} gprint_list$end (): void
implement{} gprint_list$beg () = gprint_string<>("(")
implement{} gprint_list$sep () = gprint_string<>(", ")
implement{} gprint_list$end () = gprint_string<>(")")
overload gprint with gprint_list

// Prints a list of lists; the hooks that end in 1 are for the outer list.
fn{a: t0p} gprint_listlist (lists: List(List(a))): void = let
  implement gprint_list$beg<> () = gprint_listlist$beg2<>()
  implement gprint_list$sep<> () = gprint_listlist$sep2<>()
  implement gprint_list$end<> () = gprint_listlist$end2<>()
in
  gprint_listlist$beg1<>();
  list_iforeach_cloref<List(a)>(lists, lam (i, xs) =>
    ((if i > 0 then gprint_listlist$sep1<>()); gprint_list<a>(xs)));
  gprint_listlist$end1<>()
end
extern fun{} gprint_listlist$beg1 (): void
extern fun{} gprint_listlist$sep1 (): void
extern fun{} gprint_listlist$end1 (): void
extern fun{} gprint_listlist$beg2 (): void
extern fun{} gprint_listlist$sep2 (): void
extern fun{} gprint_listlist$end2 (): void
implement{} gprint_listlist$beg1 () = gprint_string<>("(")
implement{} gprint_listlist$sep1 () = gprint_string<>(", ")
implement{} gprint_listlist$end1 () = gprint_string<>(")")
implement{} gprint_listlist$beg2 () = gprint_string<>("(")
implement{} gprint_listlist$sep2 () = gprint_string<>(", ")
implement{} gprint_listlist$end2 () = gprint_string<>(")")

// Prints an array as gprint_list prints a list, with hooks of its own.
fn{a: t0p} gprint_arrszref (xs: arrszref(a)): void = let
  implement gprint_list$beg<> () = gprint_array$beg<>()
  implement gprint_list$sep<> () = gprint_array$sep<>()
  implement gprint_list$end<> () = gprint_array$end<>()
in
  gprint_list<a>(list_vt2t(_array_items{a}(_unsized(xs))))
end
fn{a: t0p} gprint_arrayref {n: int} (xs: arrayref(a, n), n: size_t(n)): void =
  gprint_arrszref<a>(_sized(xs))
fn{a: t0p} gprint_arrayptr {n: int} (xs: !arrayptr(a, n), n: size_t(n)): void =
  gprint_arrayref<a>(_array_shared(xs), n)
extern fun{} gprint_array$beg (): void
extern fun{} gprint_array$sep (): void
extern fun{} gprint_array$end (): void
implement{} gprint_array$beg () = gprint_string<>("(")
implement{} gprint_array$sep () = gprint_string<>(", ")
implement{} gprint_array$end () = gprint_string<>(")")
overload gprint with gprint_arrayref
