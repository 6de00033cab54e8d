fn twice (f: int -<cloref1> int): int = f(f(0))
