"""The mentions that mean the same thing as the one at the cursor."""

from __future__ import annotations

from analysis.base.answers import Occurrence, Span
from analysis.base.identifiers import name_at
from analysis.graph.values import Obj
from analysis.queries.file_values import FileValues
from analysis.queries.references.finder import mentions_in
from analysis.queries.references.mention import NOTE, STRING, VARIABLE, Mention
from analysis.queries.references.search_scope import SearchScope
from analysis.queries.scoping import is_top_level
from analysis.syntax import tree
from analysis.syntax.embedded.layout import covers
from analysis.syntax.walk import path_to


class Search:
    """All the mentions of one name."""

    def __init__(self, search_scope: SearchScope, name: str) -> None:
        self.search_scope = search_scope
        self.name = name
        self.mentions = [
            mention
            for path, module in search_scope.modules.items()
            if name in module.text
            for mention in mentions_in(search_scope.file_values(path), name)
        ]

    def at(self, path: str, offset: int) -> Mention | None:
        """Of two that are written as one, the variable."""
        found = [each for each in self.mentions if each.path == path and each.start <= offset <= each.end]
        return next((each for each in found if each.role == VARIABLE), found[0] if found else None)


class Group:
    """With `crosses`, a name that is imported or exported as itself is one with the variable."""

    def __init__(self, search: Search, origin: Mention, crosses: bool) -> None:
        self.search = search
        self.name = search.name
        self.origin = origin
        sharers: dict[object, list[Mention]] = {}
        links = {mention: _links(mention, search.search_scope, crosses) for mention in search.mentions}
        for mention, own in links.items():
            for link in own:
                sharers.setdefault(link, []).append(mention)
        reached, pending = {origin}, [origin]
        self.links: set[object] = set()
        while pending:
            for link in links[pending.pop()]:
                self.links.add(link)
                for mention in sharers.pop(link, []):
                    if mention not in reached:
                        reached.add(mention)
                        pending.append(mention)
        self.members = [mention for mention in search.mentions if mention in reached]
        self.others = [mention for mention in search.mentions if mention not in reached]
        # The objects that have the property, or are asked for it.
        self.objects = {link for link in self.links if isinstance(link, Obj)}


def _links(mention: Mention, search_scope: SearchScope, crosses: bool) -> list[object]:
    partner = mention.partner
    if not crosses or partner is None or _is_imported_from_outside(mention, search_scope):
        return mention.links
    return mention.links + partner.links


def _is_imported_from_outside(mention: Mention, search_scope: SearchScope) -> bool:
    module = mention.file_values.module
    for constraint in module.imports:
        if constraint.start == mention.start and mention.role != VARIABLE:
            target = search_scope.solver.loader.resolve(constraint.specifier, module, constraint.is_require)
            return not any(target is each for each in search_scope.modules.values())
    return False


def is_local(file_values: FileValues, offset: int) -> bool:
    """Is the cursor on a variable that no other file can mention? That needs no pass over the package."""
    node = path_to(file_values.program, offset)[-1]
    binding = node.binding if isinstance(node, tree.Name) else None
    layout = file_values.program.layout
    is_prop = binding is not None and layout is not None and binding.name in layout.props
    return binding is not None and not is_prop and not is_top_level(file_values.module, binding)


def group_at(search_scope: SearchScope, path: str, offset: int) -> Group | None:
    name = name_at(search_scope.modules[path].text, offset)
    layout = search_scope.file_values(path).program.layout
    for meant, spans in ({} if layout is None else layout.spellings).items():
        if covers(spans, offset) or (name == "$" + meant and covers(spans, offset + 1)):
            name, offset = meant, offset + int(not covers(spans, offset))
    if not name:
        return None
    search = Search(search_scope, name)
    origin = search.at(path, offset)
    group = None if origin is None else Group(search, origin, True)
    return None if group is None or all(each.role in (STRING, NOTE) for each in group.members) else group


def occurrences(search_scope: SearchScope, path: str, offset: int) -> list[Occurrence]:
    group = group_at(search_scope, path, offset)
    defines: dict[Span, bool] = {}
    for mention in [] if group is None else group.members:
        span = Span(mention.path, mention.start, mention.end)
        defines[span] = defines.get(span, False) or mention.is_definition
    return [Occurrence(span, is_definition) for span, is_definition in defines.items()]
