"""Running a task over many files, in worker processes where that pays."""
