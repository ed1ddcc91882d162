"""What an editor asks of a file's syntax alone."""
