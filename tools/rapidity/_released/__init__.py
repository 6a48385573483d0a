"""The modules of version 0.1 that have moved, so that `import rapidity.style` and the like work.

This folder is on the package's search path. Each file stands in for the module at its new place.
"""
