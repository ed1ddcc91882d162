"""Inferred types: a solution is read into a tree, which is simplified and then printed."""
