"""Flow's predicates: what a test says of a value."""
