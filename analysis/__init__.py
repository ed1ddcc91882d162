"""Weir's analysis. It knows nothing of LSP or the terminal."""
