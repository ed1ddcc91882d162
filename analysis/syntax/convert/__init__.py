"""From the copy of tree-sitter's tree to ours. The modules call each other, as the grammar does."""
