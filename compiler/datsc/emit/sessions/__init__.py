"""Code for threads and their ends."""
