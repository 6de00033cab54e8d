"""Python from the optimised IR."""
