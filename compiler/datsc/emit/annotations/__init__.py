"""Annotations with which a built module passes `mypy --strict`, at no cost when it runs.

Each variable starts with the shape that its source declares. `inference` then checks the Python as
mypy will, and where a cast, generic code or a pass has made a shape untrue, gives that one up.
`rewriting` puts the others in the code, as `spelling` writes them.
"""
