"""Diagnostics after an edit, from checking only the declarations that it can affect."""
