"""What each name means: scopes, imports and exports, and the merging of declarations."""
