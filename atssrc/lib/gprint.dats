// Printing to the file that a hook names.

// The file to print to, by default standard output.
extern fun{} gprint$out (): FILEref
implement{} gprint$out () = stdout_ref

// Prints a value, by default with fprint_val.
extern fun{a: t0p} gprint_val (x: a): void
implement{a} gprint_val (x) = fprint_val<a>(gprint$out<>(), x)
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
