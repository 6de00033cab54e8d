"""Pictures of runs and of protocols, as text in several formats."""
