"""What the parts of the solver that read declared types have in common."""

from __future__ import annotations

from typing import Final

from analysis.declarations.model import Place
from analysis.inference.values import Var

# What each type parameter stands for.
Bindings = dict[str, Var]

# Among bindings: the variable that `any` stands for, where that is not UNKNOWN.
ANY: Final = "any"
ARRAYS: Final = ("Array", "ReadonlyArray", "ConcatArray", "$ReadOnlyArray")


def is_bundled(place: Place) -> bool:
    """Is it in the typings that come with Weir?"""
    return "_typings" in place.path
