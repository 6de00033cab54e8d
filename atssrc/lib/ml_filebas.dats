// The ML library's input, which gives plain strings. After its #include, `ml_f` takes the place
// of `f`.

// The next line, without its line feed; it is empty at the end.
fn ml_fileref_get_line_string (file: FILEref): string = strptr2string(fileref_get_line_string(file))
fn ml_fileref_get_line_charlst (file: FILEref): list0(char) =
  list0_of_list_vt(fileref_get_line_charlst(file))

// The remaining lines; a final line feed is followed by an empty line.
fn ml_streamize_fileref_line (file: FILEref): stream_vt(string) =
  stream_vt_map_fun<Strptr1><string>(streamize_fileref_line(file), lam x => strptr2string(x))
fn ml_fileref_get_lines_stringlst (file: FILEref): list0(string) =
  stream2list0_vt<string>(ml_streamize_fileref_line(file))

// The remaining runs of letters.
fun streamize_fileref_word (file: FILEref): stream_vt(string) = $ldelay(
  let val word = strptr2stropt(fileref_get_word<>(file)) in
    if stropt_is_some(word) then
      stream_vt_cons{string}(stropt_unsome(word), streamize_fileref_word(file))
    else stream_vt_nil()
  end)
