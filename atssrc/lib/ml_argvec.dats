// The ML library's command line. After its #include, `ml_f` takes the place of `f`.

// The words of the command line, the program's name first.
fn ml_listize_argc_argv {n: int} (count: int(n), words: !argv(n)): list0(string) =
  list0_of_list_vt(listize_argc_argv(count, words))
