"""What each diagnostic code means, with a faulty and a repaired example."""
