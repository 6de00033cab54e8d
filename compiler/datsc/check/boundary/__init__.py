"""Values from Python or from another process."""
