"""What the solver needs to know of everything outside the code that it is given."""

from __future__ import annotations

from analysis.declarations.binding.library import Library
from analysis.declarations.model import Entity, Namespace, Place
from analysis.inference.declared.elements import Markup
from analysis.ir.templates import Module


class ModuleLoader(Markup):
    def __init__(self, library: Library) -> None:
        self.library = library

    def resolve(self, specifier: str, importer: Module, is_require: bool) -> Module | Namespace | None:
        raise NotImplementedError

    def is_weighty(self, specifier: str, importer: Module, is_require: bool) -> bool:
        """Does it name the source of another package than the importer's, and more than a small helper?"""
        raise NotImplementedError

    def is_left_out(self, specifier: str, importer: Module, is_require: bool) -> bool:
        """Is the module to be taken for code out of view, whoever imports it?"""
        return False

    def rely_on_text(self, module: Module) -> None:
        """Notes that a result rests on more of the module than its fingerprint covers."""
        raise NotImplementedError

    def declared_global(self, name: str) -> Entity | None:
        """What typings say of a global, unless they are those of a package that does not supply it here."""
        raise NotImplementedError

    def scripts_defining(self, name: str, user: Module | None = None) -> list[Module]:
        """The package's files that make a global of this name, which `user` or the checked code can see."""
        raise NotImplementedError

    def places_of_ids(self, user: Module) -> dict[str, list[Place]]:
        """For queries alone: no result may rest on it."""
        raise NotImplementedError

    def scripts_extending_builtins(self) -> list[Module]:
        raise NotImplementedError

    def has_other_scripts(self, script: Module) -> bool:
        raise NotImplementedError
