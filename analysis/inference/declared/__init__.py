"""The bridge between declared types and the solver's values."""
