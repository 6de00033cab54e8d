// Reading standard input, and writing a file and reading it back.
#include "share/atspre_staload.hats"
staload _ = "libats/libc/SATS/string.sats"

fn read_input (): void = {
  var first: int?
  val () = assertloc(fileref_load<int>(stdin_ref, first))
  prval () = opt_unsome(first)
  val () = println! (first)
  val () = println! (option_vt2t(fileref_get_optval<double>(stdin_ref)))
  val () = println! (option_vt2t(fileref_get_optval<int>(stdin_ref)))
  val word = fileref_get_word(stdin_ref)
  val () = (println! (word); free(word))
  val () = println! (fileref_getc(stdin_ref), " ", fileref_getc(stdin_ref))
  val rest = fileref_get_line_charlst(stdin_ref)
  val () = (println! (length(rest)); free(rest))
  val () = stream_vt_foreach_cloptr<Strptr1>(streamize_fileref_line(stdin_ref),
    lam line => println! ("[", strptr2string(line), "]"))
  val () = println! (fileref_is_eof(stdin_ref), fileref_getc(stdin_ref))
}

fn write_and_read (path: string): void = {
  val out = fileref_open_exn(path, file_mode_w)
  val () = (fprintln! (out, "one ", 2, " é"); fileref_putc(out, 'x'); fileref_close(out))
  val out = fileref_open_exn(path, file_mode_a)
  val () = (fileref_puts(out, "y\r\nz"); fileref_close(out))
  val- ~Some_vt(file) = fileref_open_opt(path, file_mode_r)
  val () = println! (strptr2string(fileref_get_line_string(file)), fileref_is_eof(file))
  val () = println! (strlen(strptr2string(fileref_get_file_string(file))), fileref_is_eof(file))
  val () = fileref_close(file)
  val () = println! (test_file_exists(path),
    option2bool_vt(fileref_open_opt("no/such", file_mode_r)))
}

implement main0 () = (read_input(); write_and_read("written.txt"))
