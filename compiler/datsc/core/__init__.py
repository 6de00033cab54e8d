"""The erased intermediate representation and its passes."""
