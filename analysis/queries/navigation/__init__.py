"""From a name to its type, its implementations, its callers and its callees."""
