"""A check reads the dependencies of its own file. Those of other files are left to the package pass."""

import pytest

SMALL = "module.exports = () => ({ size: 1 });\n"
LARGE = SMALL + "// more\n" * 1000
DIRECT = 'require("maker")().size.trim();\n'
INDIRECT = 'const made = require("./between.js")();\nmade.size.trim();\n'
WRAPPER = 'const make = require("maker");\nmodule.exports = () => make();\n'
FACADE = 'module.exports = require("maker");\n'


def install(folder, package, main, between):
    folder.save({"package.json": "{}", "node_modules/maker/index.js": package})
    folder.save({"main.js": main, "between.js": between})


@pytest.mark.parametrize(
    ("package", "main", "between"),
    [(LARGE, DIRECT, ""), (SMALL, INDIRECT, WRAPPER), (LARGE, INDIRECT, FACADE)],
)
def test_own_dependencies_helpers_and_facades_are_followed(folder, package, main, between):
    install(folder, package, main, between)
    assert folder.codes("main.js") == ["missing-property"]


def test_the_dependency_of_another_file_gives_hovers_but_no_diagnostics(folder):
    install(folder, LARGE, INDIRECT, WRAPPER)
    assert folder.codes("main.js") == []
    assert folder.hover("main.js", "made") == "const made: { size: number }"


def test_typings_are_not_taken_for_the_bundled_ones_by_their_folder(folder):
    folder.save({"package.json": "{}", "own_typings/log.d.ts": "declare function log(): void;\n"})
    folder.save({"main.js": "log().length;\n"})
    assert folder.codes("main.js") == []  # only a bundled `void` is trusted to be undefined
