"""Mends half-typed code, and steps over gaps in the grammar, until tree-sitter accepts the text."""
