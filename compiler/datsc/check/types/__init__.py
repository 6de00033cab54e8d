"""Making and relating types."""
