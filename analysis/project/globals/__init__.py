"""Globals that no script declares: those of pages, bundlers and sandboxes."""
