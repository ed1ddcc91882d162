"""What the rules may ask of the project. The workspace answers, and records each answer as a fact."""

from analysis.faults.names import Names


class ProjectQueries(Names):
    """What the project knows of a file."""

    def supplies(self, name: str) -> bool:
        """Does its host, its test runner, its settings, a page or another file give it this global?"""
        raise NotImplementedError

    def may_supply(self, name: str) -> bool:
        """Could a framework or a sandbox give it, under a name that is worked out when it runs?"""
        raise NotImplementedError

    def loads_workers(self) -> bool:
        """Does a bundler's plugin turn a worker's file into a class that starts it?"""
        raise NotImplementedError

    def has_babel(self) -> bool:
        raise NotImplementedError

    def is_in_code_of(self, specifier: str, is_require: bool, name: str) -> bool:
        """Does the word stand in the JavaScript that the specifier's typings describe?"""
        raise NotImplementedError

    def may_load(self, name: str) -> bool:
        """Could it be the global of a library that the file's page loads from out of view?"""
        raise NotImplementedError

    def is_defined_later(self, name: str, offset: int) -> bool:
        """Does this page load all the files that make the global only after its code at the offset?"""
        raise NotImplementedError

    def why_no_element(self, name: str, offset: int) -> tuple[str, str]:
        """`absent` with any id that was meant, `later`, or nothing if the file's page may have the id.

        The offset is that of code which runs at once, or else -1.
        """
        raise NotImplementedError

    def withholds(self, name: str) -> bool:
        """Is it a name of CommonJS that the file lacks, as Node runs that as an ES module?"""
        raise NotImplementedError

    def drives_browser(self) -> bool:
        """Does it have a library that runs functions in a page, as Puppeteer does?"""
        raise NotImplementedError

    def loads_as_es_module(self) -> bool:
        """Do its name or its package make it one, whatever its text?"""
        raise NotImplementedError

    def loads_as_commonjs(self) -> bool:
        """Do its name or its package make it that, whatever its text?"""
        raise NotImplementedError

    def global_names(self) -> list[str]:
        raise NotImplementedError

    def import_problem(self, specifier: str, is_require: bool) -> tuple[str, bool]:
        """Why a specifier leads nowhere, if it does, and whether that is surely a mistake."""
        raise NotImplementedError

    def importers(self) -> list[str]:
        """The package's files that import this one. If there may be more, the file itself is among them."""
        raise NotImplementedError
