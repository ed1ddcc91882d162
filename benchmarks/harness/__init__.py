"""Measures a JavaScript language server from outside, as an editor and a terminal see it."""
