"""What a file's pages say of a global or of an element's id, as the answers that facts record."""

from __future__ import annotations

import re
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.base.spelling import is_slip, nearest
from analysis.declarations.model import Place
from analysis.markup.reading import COMPONENT_EXTENSIONS
from analysis.project.globals.pages import LoadedPage
from analysis.project.words import ROLE, SCRIPT
from analysis.workspace.outside import is_library
from analysis.workspace.project import Project
from analysis.workspace.sources import Source

# Ids that are worked out as the program runs, and markup that comes from elsewhere.
_MAKES_IDS: Final = lazy_pattern(
    r"""\bid\s*(?:=(?!=)|["']\s*,)\s*(?:\\?["'`][\w-]*(?:\$\{|\{\{|<%|["'`]\s*\+)|[^\s"'`\\=>])"""
    r"|responseText|\.text\(\s*\)|\.load\(|DOMParser|\shx-(?:get|post)|include-html"
)
_DECLARES_ID: Final = lazy_pattern(r"\b(?:var|let|const)\s+id\b|[?&]id=")
_LOOKUP: Final = lazy_pattern(r"""(?:getElementById|querySelector(?:All)?)\(\s*(["'`])[^"'`\n]*\1""")
_NOT_ALPHANUMERIC: Final = lazy_pattern(r"[\W_]")


class PageFacts:
    def __init__(self, project: Project, path: str) -> None:
        self._project = project
        self._path = path
        self._package = project.packages.of(path)
        self._loading = project.loadings.of(self._package, project.index(path), path)

    def says(self, what: str, name: str) -> bool:
        loading = self._loading
        if what == "any":
            return len(loading.pages) > 0
        if what == "named":
            return loading.is_named
        if what == "declared":
            return loading.declares(name)
        if what == "id":
            return loading.has_id(name)
        if what == "extends":
            return loading.adds_to_builtins(name)
        if what == "many":
            return loading.has_many_globals()
        if what == "open":
            return loading.is_composed or self._has_unseen_code()
        assert what in ("for script", "for module")
        return loading.may_load(name, what == "for script")

    def _loaded(self) -> list[Source]:
        project = self._project
        paths = [
            path for page in self._loading.naming for path in project.loadings.files_of(self._package, page)
        ]
        return [source for source in map(project.sources.find, dict.fromkeys(paths)) if source is not None]

    def _has_unseen_code(self) -> bool:
        return self._loading.has_unseen_scripts or any(is_library(each) for each in self._loaded())

    def runs_after(self, path: str, offset: int) -> bool:
        """Does this page run the file only after its code at the offset?"""
        script = self._project.loadings.files_of(self._package, self._loading.naming[0]).get(path)
        return script is not None and (script.is_deferred or script.tag_start > offset)

    # Elements

    def _pages(self) -> list[LoadedPage]:
        source = self._project.sources.find(self._path) if self._path.endswith(COMPONENT_EXTENSIONS) else None
        return self._loading.pages + ([] if source is None else [self._project.loadings.page(source)])

    def places_of_ids(self) -> dict[str, list[Place]]:
        places: dict[str, list[Place]] = {}
        for page in self._pages():
            for name, elements in page.elements.items():
                places.setdefault(name, []).extend([Place(page.path, e.start, e.end) for e in elements])
        return places

    def tags_with_id(self, name: str) -> str:
        """A line for each, with `svg ` before that of a drawing. A first line `?` if it may be another."""
        loading = self._loading
        elements = [each for page in self._pages() for each in page.elements.get(name, [])]
        tags = sorted({("svg " if each.is_svg else "") + each.tag for each in elements})
        is_certain = loading.is_named and all(each.is_certain for each in elements)
        is_everywhere = all(name in page.elements for page in loading.naming)
        return "\n".join(tags if (is_certain and is_everywhere) or not tags else ["?", *tags])

    def why_absent(self, name: str, offset: int) -> str:
        """`absent`, with any id that was meant; `later`, if code at the top level runs before it; or nothing.

        The offset is negative for code inside a function.
        """
        loading = self._loading
        if not loading.is_named or loading.is_composed:
            return ""
        if any(name in page.elements for page in loading.naming):
            return (
                "later"
                if offset >= 0 and all(self._is_later(e, name, offset) for e in loading.naming)
                else ""
            )
        meant = _meant(name, sorted({each for page in loading.naming for each in page.elements}))
        if (self._has_unseen_code() and not meant) or self._may_be_made(name):
            return ""
        return "absent " + meant

    def _is_later(self, page: LoadedPage, name: str, offset: int) -> bool:
        if page.path != self._path:
            script = self._project.loadings.files_of(self._package, page).get(self._path)
            if script is None or script.is_deferred:
                return False
            offset = script.tag_start
        return name in page.elements and all(each.start > offset for each in page.elements[name])

    def _may_be_made(self, name: str) -> bool:
        """Any mention but a look-up may make it. So may a module, whose imports are not searched."""
        sources = self._project.sources
        scripts = [each for each in self._loaded() if not is_library(each)]
        pages = [
            each for each in [sources.find(page.path) for page in self._loading.naming] if each is not None
        ]
        if any(SCRIPT not in each.words.of(ROLE) for each in scripts):
            return True
        mention = re.compile(rf"""(?<![\w#.-]){re.escape(name)}(?:\\?["'`>])|\bimport\s*[\w{{*("']""")
        texts = [_DECLARES_ID.sub("", _LOOKUP.sub("", each.text)) for each in scripts + pages]
        return any(mention.search(text) or _MAKES_IDS.search(text) for text in texts)


def _meant(name: str, ids: list[str]) -> str:
    """`tip-amount` for `tipAmount`, or one that is a slip away. `row3` is no slip for `row2`."""
    plain = _NOT_ALPHANUMERIC.sub("", name.lower())
    for each in ids:
        if _NOT_ALPHANUMERIC.sub("", each.lower()) == plain:
            return each
    near = nearest(name, ids) or ""
    return near if is_slip(name, near) and not name[-1].isdigit() else ""
