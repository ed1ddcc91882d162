"""A guess at a repair. It is kept only if the parser gets further with it."""

from __future__ import annotations

from analysis.syntax.draft import Edit
from analysis.syntax.repair.scene import Token


class Mend:
    def __init__(self, edit: Edit, place: Token | None = None, message: str = "") -> None:
        self.edit = edit
        self.place = place  # None where the code is right and the grammar is wrong
        self.message = message
        self.closes_bracket = False
