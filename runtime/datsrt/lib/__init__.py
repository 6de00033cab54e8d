"""The Python under the ATS library: `= "rt#module.name"` calls `datsrt.lib.module.name`.

Nothing here waits, or calls an ATS closure, which might block.
"""
