"""What an edit has changed, and the reuse of a solution after it."""
