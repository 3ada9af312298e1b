"""The design codes, in a folder each. `code.py` is the interface, and `catalog.py` finds the folders."""
