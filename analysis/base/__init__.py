"""What every part of the analysis may use: positions, spelling, the stack and plain answers."""
