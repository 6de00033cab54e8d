"""Who owns what, on each path."""
