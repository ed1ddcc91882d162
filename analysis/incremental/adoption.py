"""Completes a module with the templates that it borrowed, after an edit that changed a body.

The file must then be solved afresh, but its other functions need not be lowered again. They keep their
indexes and their parsed JSDoc too.
"""

from __future__ import annotations

from analysis.base.shift import Shift
from analysis.declarations.binding.file_types import FileTypes
from analysis.incremental.shifting import Shifter
from analysis.ir.templates import Module


def adopt(old: Module, new: Module) -> None:
    """Nothing may use `old` afterwards."""
    shifter = Shifter(Shift(old.text, new.text))
    for template in new.templates:
        if template.module is old:
            shifter.move(template)
            assert template.parent is not None
            template.module, template.parent = new, new.templates[template.parent.number]
        else:
            for making in template.makings().values():
                making.template = new.templates[making.template.number]
            template.forget_indexes()
    if isinstance(old.types, FileTypes) and isinstance(new.types, FileTypes):
        old.types.follow(new.types)
        old.types, new.types = new.types, old.types  # the parsed JSDoc looks names up there
