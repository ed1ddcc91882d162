"""Finds the mentions of a name in one file, and links each to what it stands for."""

from __future__ import annotations

from analysis.base.identifiers import offsets_of
from analysis.graph.values import OUTSIDE, UNKNOWN, Obj, Vague, Value
from analysis.inference.solver import Solver
from analysis.ir.constraints import Access, Import, MakeObject
from analysis.ir.templates import Module, Template
from analysis.markup.page import SVELTE
from analysis.queries.file_values import FileValues
from analysis.queries.imports import module_values
from analysis.queries.references.mention import (
    GLOBAL,
    NOTE,
    PROPERTY,
    STRING,
    VARIABLE,
    Mention,
    declares,
    place_link,
)
from analysis.queries.references.written_types import Meaning, WrittenTypes, parameter_tags, stated_places
from analysis.queries.scoping import is_top_level, visible_at
from analysis.syntax import tree
from analysis.syntax.embedded.layout import Layout
from analysis.syntax.walk import path_to


def mentions_in(file_values: FileValues, name: str) -> list[Mention]:
    finder = _Finder(file_values, name)
    for offset in offsets_of(name, file_values.module.text):
        finder.visit(offset)
    layout = file_values.program.layout
    if layout is not None:
        finder.follow_markup(layout)
    return finder.found


class _Finder:
    def __init__(self, file_values: FileValues, name: str) -> None:
        self.found: list[Mention] = []
        self._file_values = file_values
        self._module = file_values.module
        self._name = name
        self._targets: dict[int, tuple[Template, list[int]]] | None = None
        self._written_types = WrittenTypes(file_values.program, file_values.module)
        self._imports = {each.start: each for each in self._module.imports if each.name == name}

    def visit(self, start: int) -> None:
        meaning = self._written_types.meaning_at(start, self._name)
        if meaning is None:
            self._code(start)
        else:
            self._note(start, meaning)

    def follow_markup(self, layout: Layout) -> None:
        """Adds the variable's other spellings, and spells out what is written once for two things."""
        for mention in self.found:
            if layout.page.dialect == SVELTE and layout.script_at(mention.start) is None:
                mention.is_tag = layout.page.text[mention.start - 1] == "<" and self._name[0].isupper()
            shorthand = layout.shorthands.get(mention.start)
            if shorthand is not None:
                mention.lead, mention.prefix, mention.suffix = (
                    shorthand.lead,
                    shorthand.prefix,
                    shorthand.suffix,
                )
        for span in layout.spellings.get(self._name, []):
            scopes = self._file_values.program.scopes
            found = [each.bindings.get(self._name) for each in scopes if each.start == 0]
            for binding in [each for each in found if each is not None][-1:]:
                mention = self._add(VARIABLE, span.start)
                mention.end, mention.binding = span.end, binding
                mention.links.append(binding)
                shorthand = layout.shorthands.get(span.start - 1)  # as in `{$count}`
                if shorthand is not None:
                    mention.lead, mention.suffix = shorthand.lead + 1, shorthand.suffix
                    mention.prefix = shorthand.prefix + "$"

    def _note(self, start: int, meaning: Meaning) -> None:
        """Its place links it to a parameter or a property that it declares."""
        file_values, mention = self._file_values, self._add(NOTE, start)
        mention.links.append(place_link(self._module.path, start))
        binding = visible_at(file_values.program, start).get(meaning.variable) if meaning.variable else None
        if meaning.specifier:
            values = module_values(file_values.solver, self._module, meaning.specifier, False)
            self._look_up(mention, [(file_values.solver, value) for value in values])
            mention.suffix = f" as {self._name}" if meaning.needs_alias else ""
        elif binding is not None and meaning.is_member:
            declared = file_values.mention(binding.declaration.start)
            self._look_up(mention, [] if declared is None else file_values.holders(declared[0], declared[1]))
        elif binding is not None:
            mention.links.append(binding)
        elif meaning.variable and not meaning.is_member:
            mention.links += self._scripts_defining()

    def _code(self, start: int) -> None:
        path = path_to(self._file_values.program, start)
        node, name = path[-1], self._name
        parent = path[-2] if len(path) > 1 else node
        pairs = [each for each in path[-3:] if isinstance(each, tree.Property) and each.is_shorthand]
        if isinstance(parent, tree.Specifier):
            self._specifier(parent, path, start)
        elif isinstance(node, tree.Name) and node.name == name and node.start == start:
            variable = self._variable(node, path)
            if pairs and pairs[-1].start == start:
                self._pair(self._property(start, path), ": ", variable)
        elif isinstance(node, tree.Member) and node.name == name and node.end - len(name) == start:
            self._member(node, path)
        elif isinstance(node, tree.Literal) and node.kind == "string" and node.value == name:
            is_key = isinstance(parent, tree.Property) and parent.key is node and node.start == start
            if is_key or name.startswith("#") or start in self._all_targets():
                self._property(start, path)
            else:
                self._add(STRING, start).links.append(place_link(self._module.path, start))

    def _add(self, role: str, start: int) -> Mention:
        self.found.append(Mention(self._file_values, role, start, self._name))
        return self.found[-1]

    def _pair(self, first: Mention, joint: str, second: Mention) -> None:
        first.suffix, second.prefix = joint + self._name, self._name + joint
        if joint == " as " or self._crosses_modules(first):
            first.partner = second

    def _crosses_modules(self, key: Mention) -> bool:
        loaded = self._file_values.solver.modules.loaded.get(self._module)
        exported = [] if loaded is None or loaded.exports is None else loaded.exports.values
        return key.start in self._imports or any(holder in exported for holder in key.holders)

    def _variable(self, node: tree.Name, path: list[tree.Node]) -> Mention:
        mention, module, binding = self._add(VARIABLE, node.start), self._module, node.binding
        parent = path[-2]
        mention.binding = binding
        mention.is_tag = isinstance(parent, tree.JsxElement) and parent.component is node
        mention.is_inside_with = any(isinstance(each, tree.With) for each in path)
        if binding is None:
            mention.links.append(GLOBAL)
            mention.links += self._scripts_defining()
            mention.is_definition = isinstance(parent, tree.Assignment) and parent.target is node
            return mention
        mention.links.append(binding)
        if binding.declaration is node:
            mention.is_definition = binding.kind != "import"
            self._declaration(mention, binding, path[1])
        if module.is_script and is_top_level(module, binding):
            mention.links.append(module)
        return mention

    def _scripts_defining(self) -> list[Module]:
        return [
            each
            for each in self._file_values.solver.loader.scripts_defining(self._name, self._module)
            if each.is_script
        ]

    def _declaration(self, mention: Mention, binding: tree.Binding, statement: tree.Node) -> None:
        is_export = isinstance(statement, tree.Export) and not statement.is_default
        if is_export and is_top_level(self._module, binding):
            self._look_up(mention, self._own_namespace())
        doc = binding.owner.doc
        if binding.kind == "parameter" and doc is not None:
            mention.links += [place_link(self._module.path, tag) for tag in parameter_tags(doc, self._name)]

    def _member(self, node: tree.Member, path: list[tree.Node]) -> None:
        start = node.end - len(node.name)
        for element in path:
            if isinstance(element, tree.JsxElement) and element.closing in path and element.component:
                closing = element.closing
                assert closing is not None
                opening = place_link(self._module.path, element.component.end - (closing.end - start))
                self._add(PROPERTY, start).links.append(opening)
                self.found[-1].holders = self._opening_holders(opening)
                return
        mention, parent = self._property(start, path), path[-2]
        mention.is_definition = isinstance(parent, tree.Assignment) and parent.target is node
        binding = node.target.binding if isinstance(node.target, tree.Name) else None
        if binding is not None and not binding.reassigned:  # it is one object, even if that is unknown
            mention.links.append(binding.declaration)
        if mention.is_definition and isinstance(parent, tree.Assignment) and self._crosses_modules(mention):
            value = parent.value.name if isinstance(parent.value, tree.Function) else parent.value
            if isinstance(value, tree.Name) and value.name == node.name and value.binding is not None:
                mention.partner = Mention(self._file_values, VARIABLE, value.start, node.name)
                mention.partner.links.append(value.binding)

    def _opening_holders(self, link: object) -> list[Value]:
        return [holder for each in self.found if link in each.links for holder in each.holders]

    def _property(self, start: int, path: list[tree.Node]) -> Mention:
        mention = self._add(PROPERTY, start)
        mention.links.append(place_link(self._module.path, start))
        is_entry = isinstance(path[-2], tree.Property)
        mention.is_definition = is_entry and isinstance(
            path[-3], (tree.ObjectLiteral, tree.Class, tree.JsxElement)
        )
        if self._name.startswith("#"):  # private names are scoped by their class, not by their object
            classes = [each for each in path if isinstance(each, tree.Class) and declares(each, self._name)]
            mention.links = list(classes[-1:])
        elif start in self._imports:
            self._look_up(mention, self._imported(self._imports[start]))
        elif start in self._all_targets():
            template, registers = self._all_targets()[start]
            for register in registers:
                self._look_up(mention, self._holders(mention, template, register))
                stated = stated_places(template, register, self._name)
                mention.links += [place_link(place.path, place.start) for place in stated]
        return mention

    def _holders(self, mention: Mention, template: Template, register: int) -> list[tuple[Solver, Value]]:
        """A caller's object may be told from its uses. What comes from `JSON.parse` or the like may not."""
        file_values = self._file_values
        seen = file_values.solver.values_of(template, register) + file_values.remote(template, register)
        holders = file_values.holders(template, register)
        if UNKNOWN in seen:
            return [holder for holder in holders if holder[1] in seen]
        mention.is_guessed = mention.is_guessed or any(value not in seen for _, value in holders)
        return holders

    def _specifier(self, node: tree.Specifier, path: list[tree.Node], start: int) -> None:
        statement, sides = path[1], list[Mention]()
        is_import = isinstance(statement, tree.Import)
        if node.local.name == self._name and node.local.start == start:
            is_passed_on = isinstance(statement, tree.ExportList) and statement.source is not None
            sides.append(self._property(start, path) if is_passed_on else self._variable(node.local, path))
        if node.outer.value == self._name and node.outer.start == start:
            if is_import:
                sides.insert(0, self._property(start, path))
            else:
                sides.append(self._add(PROPERTY, start))
                sides[-1].is_definition = node.local.start != start
                self._look_up(sides[-1], self._own_namespace())
        if len(sides) == 2:
            self._pair(sides[0], " as ", sides[1])

    def _own_namespace(self) -> list[tuple[Solver, Value]]:
        solver = self._file_values.solver
        return [(solver, solver.modules.loaded[self._module].namespace)]

    def _imported(self, constraint: Import) -> list[tuple[Solver, Value]]:
        solver = self._file_values.solver
        values = module_values(solver, self._module, constraint.specifier, constraint.is_require)
        return [(solver, value) for value in values]

    def _look_up(self, mention: Mention, holders: list[tuple[Solver, Value]]) -> None:
        """Links the mention to its objects and to all that define the name for them, overridden or not."""
        for solver, value in holders:
            if isinstance(value, Vague):
                mention.holders.append(OUTSIDE)
            if value.is_nothing or isinstance(value, Vague):
                continue
            mention.holders.append(value)
            if value is solver.declared.global_object():
                mention.links.append(GLOBAL)
            if isinstance(value, Obj):
                mention.links.append(value)
            for holder in solver.rows.chain(value):
                field = solver.rows.own(holder, self._name) if isinstance(holder, Obj) else None
                if isinstance(holder, Obj) and field is not None:
                    mention.owners.append(holder)
                    mention.links.append(holder)
                    mention.links += [place_link(place.path, place.start) for place in field.places]

    def _all_targets(self) -> dict[int, tuple[Template, list[int]]]:
        """By the start of each such property: the registers of its object, and of those spread into it."""
        if self._targets is None:
            self._targets = {}
            for template in self._module.templates:
                for each in template.constraints():
                    if isinstance(each, Access) and each.name == self._name and each.key < 0:
                        self._targets[each.name_start] = template, [each.target]
                    elif isinstance(each, MakeObject):
                        spread = [entry.source for entry in each.entries if entry.kind == "spread"]
                        objects = [max(each.result, each.target), *spread]
                        for entry in each.entries:
                            if entry.name == self._name:
                                self._targets[entry.place.start] = template, objects
        return self._targets
