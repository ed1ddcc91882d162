"""Finds the uses that fail in a solution, and who is to blame for each."""
