"""Random multiparty protocols, a second projection of them, and programs for their roles."""
