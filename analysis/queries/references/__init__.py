"""References and rename: every mention of a name, grouped by what the mentions share."""
