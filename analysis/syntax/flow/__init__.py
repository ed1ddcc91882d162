"""Flow's types: found with the TSX grammar, noted, and erased to leave JavaScript."""
