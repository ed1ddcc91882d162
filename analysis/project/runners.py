"""Which test runner's typings describe the globals of a file. All of them have a `describe` and an `it`."""

from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.project.disk.paths import below
from analysis.project.environments import RUNNERS, name_set
from analysis.project.hosts import is_test
from analysis.project.packages import Package

_UNIT_RUNNERS: Final = name_set("jest mocha jasmine qunit vitest")
_TYPINGS: Final = lazy_pattern(r"[/\\]@types[/\\](jest|mocha|jasmine|qunit)[/\\]")
# Cypress, Detox and WebdriverIO run these, each with an `expect` of its own.
_END_TO_END: Final = lazy_pattern(r"(?:^|[/._-])(?:cypress|cy|e2e|playwright|wdio)[/._-]")


def packages_with_globals(package: Package) -> list[str]:
    """Those of its packages that code uses without importing them."""
    return sorted(_runners(package) | (package.dependencies & {"jquery"}))


def is_of_other_runner(typings: str, package: Package) -> bool:
    """Some tool has installed `@types/jest` beside the Mocha that the project uses."""
    match, runners = _TYPINGS.search(typings), _runners(package)
    return match is not None and len(runners) > 0 and match[1] not in runners


def has_globals_of(typings: str, path: str, package: Package) -> bool:
    """A runner's are only in tests, and only where no other runner could be meant."""
    match = _TYPINGS.search(typings)
    if match is None:
        return True
    is_unit_test = is_test(path, package) and not _END_TO_END.search(below(path, package.root))
    return is_unit_test and _runners(package) <= {match[1]}


def _runners(package: Package) -> frozenset[str]:
    """Those of the nearest package that has any."""
    for each in package.with_outer():
        runners = _UNIT_RUNNERS.intersection([RUNNERS.get(name, "") for name in each.dependencies])
        if runners:
            return runners
    return frozenset()
