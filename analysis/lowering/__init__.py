"""From a syntax tree to templates of constraints, once for each function."""
