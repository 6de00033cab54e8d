"""Types at run time, for values that come from Python or from another process.

descriptors   reads the types that the compiler wrote into a module
constraints   solves and checks indices and guards
checking      checks the indices of a value
protocols     decodes a session's next message
monitor       follows a role, for Python's ends and for wires
plans         the monitor's quick way with scalars
shapes        types and sessions without their indices, for the cluster's codec
fingerprints  tells whether two programs mean the same protocol
"""
