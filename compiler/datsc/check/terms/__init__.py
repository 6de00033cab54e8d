"""Types and indices as data."""
