"""Names a place in a message."""

from __future__ import annotations

import os

from analysis.base.lines import Lines
from analysis.ir.templates import Module


def where(module: Module, offset: int) -> str:
    """For a message: `file.js:12`."""
    return f"{os.path.basename(module.path)}:{Lines(module.text).position(offset)[0] + 1}"
