"""Facts about the IR, for the passes and for `emit`. Nothing here changes a program."""
