"""`document.getElementById("board")` is a canvas, if the markup of the file's page says so."""

from __future__ import annotations

from typing import Final

from analysis.declarations.evaluation import types as t
from analysis.declarations.model import Interface
from analysis.graph.instances import Site
from analysis.graph.values import OUTSIDE, WEAK_NULL, Declared
from analysis.inference.declared.values import DeclaredValues
from analysis.ir.constraints import Call, Global
from analysis.ir.templates import Module
from analysis.syntax.element_lookups import id_in_selector

_BY_ID: Final = "Document.getElementById"
_BY_SELECTOR: Final = "ParentNode.querySelector"


class Markup:
    """What the pages around a file say."""

    def tags_with_id(self, name: str, user: Module) -> list[str]:
        """As in `canvas` and `svg path`. With a `?` among them, it may be another element, or none."""
        raise NotImplementedError


class ElementLookups:
    def __init__(self, values: DeclaredValues, markup: Markup) -> None:
        self._values = values
        self._markup = markup

    def follow(self, site: Site, callee: Declared) -> bool:
        """False if the markup does not say what each of the call's ids names. The typings do then."""
        if callee.label not in (_BY_ID, _BY_SELECTOR) or not callee.is_bundled or not _is_on_own_page(site):
            return False
        tags: list[str] = []
        for value in site.argument(0).values:
            written = value.text if value.kind == "string" else None
            name = written if written is None or callee.label == _BY_ID else id_in_selector(written)
            tags += (self._markup.tags_with_id(name, site.instance.template.module) if name else []) or [""]
        types = [self._type_of(tag) for tag in tags if tag != "?"]
        if not types or None in types:
            return False
        context = self._values.context
        for type in [each for each in types if each is not None]:
            self._values.produce(type, site.result)
        for value in [WEAK_NULL, OUTSIDE] if "?" in tags else []:
            context.graph.add(site.result, value)
        context.sites.note_return(site)
        return True

    def _type_of(self, tag: str) -> t.Type | None:
        """None for a custom element."""
        table = "SVGElementTagNameMap" if tag.startswith("svg ") else "HTMLElementTagNameMap"
        entity, name = self._values.library.globals.exported(table), tag.removeprefix("svg ")
        if entity is None or not isinstance(entity.type, Interface) or not name:
            return None
        evaluator = self._values.evaluator
        return evaluator.read(evaluator.instance(entity.type, []), name)


def _is_on_own_page(site: Site) -> bool:
    """A frame's document has other elements, and so has one that was parsed from a string."""
    call = site.constraint
    definitions = site.instance.template.definitions(call.receiver) if isinstance(call, Call) else []
    return any(isinstance(each, Global) and each.name == "document" for each in definitions)
