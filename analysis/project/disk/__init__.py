"""Paths, and the files and folders behind them. Nothing here knows of packages."""
