"""Joins the layers: files become modules, modules are solved, and results are kept while they hold."""
