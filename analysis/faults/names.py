"""What the faults may ask of the other files of a package."""

from analysis.faults.writers import Writer
from analysis.ir.templates import Template


class Names:
    """The index of the names in a package, as seen from one of its files."""

    def is_defined(self, name: str) -> bool:
        """Might anything in the package define a property of this name?"""
        raise NotImplementedError

    def is_defined_elsewhere(self, name: str) -> bool:
        """Likewise, in another file."""
        raise NotImplementedError

    def is_mentioned_elsewhere(self, name: str) -> bool:
        """Does the word stand anywhere in another file of the package?"""
        raise NotImplementedError

    def replaces_global(self, name: str) -> bool:
        """Is it not what the typings say: `Promise = require("bluebird")`, or a model `Comment` in Node?"""
        raise NotImplementedError

    def writers(self, name: str) -> list[Writer]:
        """The places in the package, this file included, that may define a property of this name."""
        raise NotImplementedError

    def is_test_file(self) -> bool:
        raise NotImplementedError

    def imported_packages(self) -> list[str]:
        """The specifiers that the package's files import, but for Node's own."""
        raise NotImplementedError

    def assignments(self, name: str) -> int:
        """How many places assign a property of this name."""
        raise NotImplementedError

    def extends_builtins_with(self, name: str) -> bool:
        raise NotImplementedError

    def likely_meant(self, name: str) -> str:
        """For a name that the package reads in one place alone: a common one that is a slip away."""
        raise NotImplementedError

    def meant_by_callers(self, template: Template, register: int, name: str) -> str:
        """The property that is a slip away, on the values that other files bring to the register."""
        raise NotImplementedError
