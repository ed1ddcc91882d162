"""The `weir` command: the only layer that knows the terminal."""
