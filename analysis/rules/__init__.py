"""One file a rule: what it reports, in which words, and its explanation."""
