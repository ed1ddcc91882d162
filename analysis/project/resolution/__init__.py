"""Which file an import means, and what loads it."""
