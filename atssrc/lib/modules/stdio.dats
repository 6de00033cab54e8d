// C's names for the operations on a FILEref. Loaded by libats/libc/SATS/stdio.sats.

// Opens or closes a file. A failure ends the program, so the forms without _exn give 0.
#define fopen_ref_exn fileref_open_exn
fn fclose0 (file: FILEref):<!wrt> int = (fileref_close(file); 0)
fn fclose0_exn (file: FILEref):<!exnwrt> void = fileref_close(file)
overload fclose with fclose0
overload fclose_exn with fclose0_exn

// Writes out what is buffered.
fn fflush0 (out: FILEref):<!wrt> int = (fileref_flush(out); 0)
fn fflush0_exn (out: FILEref):<!exnwrt> void = fileref_flush(out)
fn fflush_stdout ():<!exnwrt> void = fileref_flush(stdout_ref)
overload fflush with fflush0
overload fflush_exn with fflush0_exn

// The next byte, or ~1 at the end; and 1 once a read has met the end.
fn fgetc0 (file: FILEref):<!wrt> int = fileref_getc(file)
fn getchar1 ():<!wrt> intLte(255) = min(g1ofg0(getchar0()), 255)
fn feof0 (file: FILEref):<> int = bool2int(fileref_is_eof(file))
overload fgetc with fgetc0
overload getc with fgetc0
overload feof with feof0

// Writes a byte, and gives its code.
fn fputc0_char (c: char, out: FILEref):<!wrt> int = (fprint_char(out, c); char2u2int0(c))
fn fputc0_int (code: int, out: FILEref):<!wrt> int = fputc0_char(int2char0(code), out)
fn fputc0_exn_char (c: char, out: FILEref):<!exnwrt> void = fprint_char(out, c)
fn fputc0_exn_int (code: int, out: FILEref):<!exnwrt> void = fileref_putc_int(out, code)
fn putchar1 (code: int):<!wrt> intLte(255) = min(g1ofg0(fputc0_int(code, stdout_ref)), 255)
overload fputc with fputc0_char
overload fputc with fputc0_int
overload putc with fputc
overload fputc_exn with fputc0_exn_char
overload fputc_exn with fputc0_exn_int

// Writes a string, and gives a positive number; puts adds a line feed.
fn fputs0_exn (text: string, out: FILEref):<!exnwrt> void = fprint_string(out, text)
fn fputs0 (text: string, out: FILEref):<!wrt> int = (fprint_string(out, text); 1)
fn puts_exn (text: string):<!exnwrt> void = println!(text)
fn puts (text: string):<!wrt> int = (puts_exn(text); sz2i(string0_length(text)) + 1)
overload fputs with fputs0
overload fputs_exn with fputs0_exn
