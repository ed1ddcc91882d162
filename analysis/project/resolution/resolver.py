"""Resolves import specifiers, each once for a folder, and again when the disk has changed."""

from analysis.project.disk.files import entries_of, is_typescript
from analysis.project.disk.links import Links
from analysis.project.disk.paths import folder_of, joined, upwards
from analysis.project.packages import Packages
from analysis.project.resolution import specifiers
from analysis.project.resolution.bundled import BundledTypings
from analysis.project.resolution.locator import Locator, Resolution
from analysis.project.resolution.lookup import Lookup, module_folders
from analysis.project.settings.export_maps import split_specifier


class Resolver:
    def __init__(self, packages: Packages) -> None:
        self._packages = packages
        self._lookup = Lookup(packages.snapshot)
        self._links = Links()
        self._known: dict[tuple[str, str, bool], Resolution] = {}
        self._known_typings: dict[tuple[str, str], str | None] = {}
        self._importers: dict[str, str] = {}  # for each folder, a file in it that has imported something

    def resolve(self, specifier: str, importer: str, is_require: bool) -> Resolution:
        # A link imports from where it leads, unlike its neighbours.
        key = (specifier, importer if self._links.is_link(importer) else folder_of(importer), is_require)
        if key not in self._known:
            found = Locator(self._packages, self._lookup, self._links, importer, is_require).locate(specifier)
            if found.path and found.kind != "builtin":
                found.path = self._without_links(found.path, importer)
            if found.source_path:
                found.source_path = self._without_links(found.source_path, importer)
            self._known[key] = found
            self._importers[key[1]] = importer
        return self._known[key]

    def resolve_again(self, changed: list[str]) -> list[str]:
        """After changes at these paths: a file of each folder whose imports now lead elsewhere."""
        if not any(self._lookup.searches.may_be_outdated_by(path) for path in changed):
            return []
        known, self._known = self._known, {}
        self._known_typings.clear()
        self._links = Links()
        self._lookup.searches.forget_findings()
        redirected: set[str] = set()
        for (specifier, folder, is_require), before in known.items():
            if self.resolve(specifier, self._importers[folder], is_require).outcome() != before.outcome():
                redirected.add(self._importers[folder])
        return sorted(redirected)

    def has_searched(self, folder: str) -> bool:
        return self._lookup.searches.may_have_entered(folder)

    def typings(self, specifier: str, importer: str) -> str | None:
        """The .d.ts file or the TypeScript source that another one imports."""
        key = (specifier, importer)
        if key not in self._known_typings:
            self._known_typings[key] = self._typings(specifier, importer)
        return self._known_typings[key]

    def _typings(self, specifier: str, importer: str) -> str | None:
        lookup = self._lookup
        if specifiers.is_relative(specifier):
            written = joined(folder_of(importer), specifier)
            path = lookup.typescript(written) if is_typescript(importer) else ""
            path = path or lookup.typings(written) or lookup.typescript(written)
        else:
            found = self.resolve(specifier, importer, importer.endswith(".cts"))
            path = lookup.typings_file(found.path) if found.kind == "source" else ""
            path = found.path if found.kind == "typings" else path
        return self._without_links(path, importer) if path else None

    def typings_of_packages(self, specifiers: list[str], importer: str) -> list[str]:
        """Aliases are passed over: an application has hundreds, and a failure is dear."""
        known = set(self._packages.of(importer).dependencies)
        for name in {split_specifier(each)[0] for each in specifiers} - known:
            if self._lookup.installed(name, folder_of(importer)):
                known.add(name)
        found = [self.typings(each, importer) for each in specifiers if split_specifier(each)[0] in known]
        return [path for path in found if path]

    def unimported_typings(self, importer: str, with_globals: list[str], in_pages: list[str]) -> list[str]:
        """All that is under `@types`, and the bundled typings that stand in for these packages' own."""
        start, names = folder_of(importer), set[str]()
        for folder in module_folders(start):
            types = joined(folder, "@types")
            if self._lookup.searches.is_folder(types):
                names.update([entry.name for entry in entries_of(types)])
        found = [self.typings(f"@types/{name}", importer) for name in sorted(names)]
        bundled = BundledTypings(self._packages.of(importer), start, self._lookup)
        roots = [bundled.of(name) for name in with_globals if name not in names]
        for root in roots + [bundled.of_script(name) for name in in_pages if name not in names]:
            found.append(root and self._without_links(self._lookup.typings_in(root), importer))
        return [path for path in found if path]

    def specifier_between(self, importer: str, target: str) -> str:
        return specifiers.between(importer, target, self._packages)

    def completions(self, partial_specifier: str, importer: str) -> list[tuple[str, bool]]:
        """What can follow the specifier's last slash, and whether each is a folder."""
        return specifiers.completions(partial_specifier, importer, self._packages.of(importer), self._lookup)

    def clear(self) -> None:
        self._lookup = Lookup(self._packages.snapshot)
        self._links = Links()
        self._known.clear()
        self._known_typings.clear()
        self._importers.clear()

    def _without_links(self, path: str, importer: str) -> str:
        """The real path, except that links above the importer stay as the editor spells them."""
        real = self._links.real_file(path)
        self._lookup.searches.is_file(real)  # a change is reported under this name
        return self._links.respelt(real, upwards(folder_of(importer))[:-1] + self._packages.folders)
