"""What the rules are made with: a rule's shape, what it may look at, and their longer searches."""
