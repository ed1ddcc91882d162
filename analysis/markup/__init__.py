"""What the markup of a page or a component says: its scripts, its ids, and where else it holds code.

It knows no JavaScript.
"""
