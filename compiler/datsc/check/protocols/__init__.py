"""Labels and `datasession`."""
