"""What an editor asks of a solved file, answered as plain data."""
