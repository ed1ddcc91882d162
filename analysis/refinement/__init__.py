"""What a test says of a value (narrowing), where that holds (environment), and what undoes it (havoc)."""
