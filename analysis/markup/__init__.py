"""What a page's markup says: its scripts and its elements' ids. It knows no JavaScript."""
