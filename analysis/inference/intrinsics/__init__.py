"""What the typings can't say of the library: functions that act on rows, call, or store."""
