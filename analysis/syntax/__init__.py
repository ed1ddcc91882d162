"""From text to a small typed tree, with its scopes."""
