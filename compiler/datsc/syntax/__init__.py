"""From text to the surface tree: lexer, grammar and fixity."""
