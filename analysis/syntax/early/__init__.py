"""Early errors: mistakes that the grammar accepts, but that stop an engine before it runs a line.

Nothing here walks the tree. The converter and the binder call each check as they pass, and no check changes
the tree, so a file with early errors is analysed like any other.
"""
