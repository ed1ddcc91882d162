"""Flow's refinements: what a test says of a variable, and which calls undo that."""
