"""What needs the whole program."""
