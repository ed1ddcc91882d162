"""The constraint graph and its solver."""
