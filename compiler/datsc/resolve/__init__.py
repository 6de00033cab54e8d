"""Files, fixity, macros and names."""
