"""What is known at one point of the program."""
