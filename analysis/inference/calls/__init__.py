"""Calls: linking a site to its callees, and choosing the instance that answers for each."""
