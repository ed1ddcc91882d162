"""What the parts of the solver that read declared types have in common."""

from __future__ import annotations

from typing import Final

from analysis.declarations.binding import bundle
from analysis.declarations.model import Place
from analysis.inference.values import Var

# What each type parameter stands for.
Bindings = dict[str, Var]

# Among bindings: the variable that `any` stands for, where that is not UNKNOWN.
ANY: Final = "any"
ARRAYS: Final = ("Array", "ReadonlyArray", "ConcatArray", "$ReadOnlyArray")


def is_bundled(place: Place) -> bool:
    """Is it in the typings that come with Weir?"""
    return place.path.startswith(bundle.FOLDER)


def is_of_language(place: Place) -> bool:
    """Is it a part of JavaScript itself, and not of a host?"""
    return is_bundled(place) and "lib.es" in place.path
