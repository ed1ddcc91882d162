"""Writes a declaration file for each module of a solution."""

from __future__ import annotations

from dataclasses import replace
from typing import Final

from analysis.declarations.model import Namespace
from analysis.emit import statements
from analysis.emit.catalog import stem_of, type_name
from analysis.emit.exports import CALLABLE, NAMED, WHOLE, ExportTable, Surface
from analysis.emit.library_names import LibraryNames
from analysis.emit.members import Body, Members, class_doc
from analysis.emit.naming import Namer
from analysis.emit.scope import FileScope, is_plain_name, quoted, renamed, specifier_of
from analysis.emit.signatures import Signatures
from analysis.emit.value_types import has_members
from analysis.graph.values import Closure, Field, Obj, Value
from analysis.inference.solver import Solver
from analysis.ir.templates import Module
from analysis.types import tree

HEADER: Final = (
    "// Written by `weir types`, which will overwrite it. Remove this line to keep your own changes."
)


def declaration_files(solver: Solver, modules: list[Module]) -> dict[str, str]:
    """The text for each module's path."""
    package = _Package(solver, modules)
    for file in package.files.values():
        file.declare_exports()
    while package.pending:
        file, named = package.pending.pop(0)
        file.declare_type(named)
    return {path: file.text() for path, file in package.files.items()}


class _Package:
    """What the files share."""

    def __init__(self, solver: Solver, modules: list[Module]) -> None:
        self.solver = solver
        self.signatures = Signatures(solver, for_source=False)
        self.types = self.signatures.types
        self.members = Members(self.signatures)
        self.library = LibraryNames(solver)
        self.exports = ExportTable(self.types, modules)
        self.pending: list[tuple[_File, tree.Named]] = []  # named, but not declared yet
        self.homes: dict[tree.Named, _File] = {}
        self.files = {path: _File(self, surface) for path, surface in self.exports.surfaces.items()}
        self.members.extras = {
            field for each in self.exports.surfaces.values() for field in self.extras(each)
        }

    def extras(self, surface: Surface) -> list[Field]:
        """What a module adds to the instance of a class that it exports."""
        first = surface.whole[0] if len(surface.whole) == 1 else None
        if not isinstance(first, Obj) or first.maker is None:
            return []
        own = surface.module.templates[0].constraints()
        return [
            field
            for field in first.fields.values()
            if field.writers and all(each in own for each in field.writers)
        ]


class _File(Namer):
    def __init__(self, package: _Package, surface: Surface) -> None:
        self._package = package
        self._surface = surface
        self._scope = FileScope(surface)
        self._blocks: list[list[str]] = []
        self._types: list[list[str]] = []
        self._listed: list[str] = []  # the entries of its export list
        self._whole = ""  # the name after `export =`

    # How it refers to things

    def name(self, type: tree.Named) -> tree.Type:
        package, scope = self._package, self._scope
        definition = package.signatures.catalog.definitions.get(type)
        if definition is None:
            found = package.library.find(type)
            if found is None:
                return tree.ANY
            scope.needs_node = scope.needs_node or found.is_of_node
            name = (
                scope.imported(found.specifier, found.name, found.name)
                if found.specifier
                else scope.global_name(found.name)
            )
            return tree.Named(name, found.arguments(type.arguments))
        if definition.constructor is not None and definition.constructor in package.exports.origins:
            return tree.Named(self._local(definition.constructor))
        home = package.homes.setdefault(type, package.files.get(definition.module.path, self))
        if type not in home._scope.locals:
            home._scope.locals[type] = home._scope.declare(type.name)
            package.pending.append((home, type))
        name = home._scope.locals[type]
        return tree.Named(
            name if home is self else scope.imported(self._specifier(home._surface), name, name)
        )

    def constructor(self, type: tree.Named) -> tree.Type:
        """A class that no module exports is an interface, so its constructor has no name."""
        constructor = self._package.signatures.catalog.definitions[type].constructor
        assert constructor is not None
        if constructor in self._package.exports.origins:
            return tree.TypeOf(self._local(constructor))
        parameters = self._package.signatures.parameters(constructor.template)
        flat = [replace(each, type=tree.rewritten(each.type, _without_constructors)) for each in parameters]
        return self.valid(tree.Function(tuple(flat), type, is_constructor=True))

    def module(self, path: str) -> tree.Type:
        file = self._package.files.get(path)
        return tree.ANY if file is None else tree.TypeOf(f"import({quoted(self._specifier(file._surface))})")

    def _specifier(self, other: Surface) -> str:
        return specifier_of(other.module.path, self._surface.module.path)

    def _local(self, function: Closure) -> str:
        """The name here of a function or class that some module exports."""
        surface, exported = self._package.exports.origins[function]
        wanted = exported if exported not in (WHOLE, "default") else function.name
        if not is_plain_name(wanted) or wanted == "exports":
            stem = type_name(stem_of(surface.module.path))
            wanted = stem if self._package.types.is_class(function) else stem[0].lower() + stem[1:]
        if surface is not self._surface:
            return self._scope.imported(self._specifier(surface), exported, wanted)
        if function not in self._scope.locals:
            self._scope.locals[function] = self._scope.declare(wanted, wanted == exported)
        return self._scope.locals[function]

    # What it declares

    def declare_exports(self) -> None:
        surface, origins = self._surface, self._package.exports.origins
        first = surface.whole[0] if surface.whole else None
        if surface.form == CALLABLE:
            assert isinstance(first, Closure)
            is_foreign = first in origins and origins[first][0] is not surface
            self._whole = self._local(first) if first in origins else self._scope.declare("_exports")
            if is_foreign:
                return
            self._declare_function(first, self._whole, "", "declare ")
        elif surface.form != NAMED:
            self._declare_whole(surface.whole)
        for name, field in surface.named.items():
            if not name.startswith("@@") and not self._pass_on(name):
                self._declare_export(name, field)
        for specifier in surface.module.star_exports:
            self._export_from("*", specifier)

    def _declare_whole(self, values: list[Value]) -> None:
        types, stem = self._package.types, stem_of(self._surface.module.path)
        self._whole = self._scope.declare("_exports")
        type, first = types.of(values, 0, stem), values[0] if len(values) == 1 else None
        extras = self._package.extras(self._surface)
        if extras:
            members = [
                each
                for field in extras
                for each in self._package.members.members(field.name, [field], False, False)
            ]
            type = tree.Intersection((type, tree.Record(tuple(members))))
        self._blocks.append(statements.constant(self._whole, self.valid(type), "", "declare "))
        # `module.exports = new Program(); module.exports.Option = Option`
        for name, field in first.fields.items() if isinstance(first, Obj) else []:
            held = field.values[0] if len(field.values) == 1 else None
            if isinstance(held, Closure) and types.is_class(held) and is_plain_name(name):
                alias = self._scope.declare(name + "Instance")
                self._types.append(statements.alias(alias, self.valid(types.instance(held)), ""))
                self._listed.append(renamed(alias, name))

    def _declare_export(self, name: str, field: Field) -> None:
        values, origins = field.values, self._package.exports.origins
        function = values[0] if len(values) == 1 and isinstance(values[0], Closure) else None
        if isinstance(function, Closure) and function in origins:
            local = self._local(function)
            if origins[function] != (self._surface, name):
                self._listed.append(renamed(local, name))
                return
        else:
            local = self._scope.declare(name, is_export=True)
        lead = "export declare " if local == name and self._surface.form == NAMED else "declare "
        self._listed += [] if lead.startswith("export") else [renamed(local, name)]
        if isinstance(function, Closure) and (
            function in origins or self._package.members.plain_function(values)
        ):
            is_class = self._package.types.is_class(function)
            if is_class or not has_members(function):
                self._declare_function(function, local, field.doc, lead)
                return
        type = self.valid(
            self._package.types.of(
                values, 0, name if name != "default" else stem_of(self._surface.module.path)
            )
        )
        self._blocks.append(statements.constant(local, type, field.doc, lead))

    def _declare_function(self, function: Closure, local: str, doc: str, lead: str) -> None:
        if self._package.types.is_class(function):
            body = self._valid_body(self._package.members.of_class(function))
            base = self._package.members.of_class(function).base
            doc = class_doc(function.template) or doc
            self._blocks.append(statements.class_of(local, body, self._is_class(base), doc, lead))
        else:
            signature = self.valid(self._package.signatures.of(function.template))
            assert isinstance(signature, tree.Function)
            self._blocks.append(statements.function(local, signature, signature.doc or doc, lead))

    def _is_class(self, base: tree.Type | None) -> bool:
        """Only a value can follow a class's `extends`."""
        if not isinstance(base, tree.Named):
            return False
        definition = self._package.signatures.catalog.definitions.get(base)
        if definition is not None:
            return definition.constructor in self._package.exports.origins
        found = self._package.library.find(base)
        return found is not None and found.is_value

    def _pass_on(self, name: str) -> bool:
        """`export { a } from "typed-package"` stays as it is."""
        module = self._surface.module
        variable = module.exports.get(name)
        source = None if variable is None else module.templates[0].lazy_imports.get(variable.register)
        if source is None or source.specifier.startswith("."):
            return False
        names = f"* as {name}" if source.name == "*" else f"{{ {renamed(source.name, name)} }}"
        return self._export_from(names, source.specifier)

    def _export_from(self, names: str, specifier: str) -> bool:
        target = self._package.solver.loader.resolve(specifier, self._surface.module, False)
        if isinstance(target, Module) and target.path in self._package.files and names == "*":
            if self._package.files[target.path]._surface.form != NAMED:
                return False
            specifier = specifier_of(target.path, self._surface.module.path)
        elif not isinstance(target, Namespace) or specifier.startswith("."):
            return False
        self._blocks.append([f"export {names} from {quoted(specifier)};"])
        return True

    def declare_type(self, named: tree.Named) -> None:
        definition, members = self._package.signatures.catalog.definitions[named], self._package.members
        local, lead = self._scope.locals[named], "export " if self._surface.form == NAMED else ""
        self._listed += [] if lead else [local]
        if definition.constructor is not None:
            body, doc = members.of_class(definition.constructor), class_doc(definition.constructor.template)
        elif isinstance(definition.body, tree.Record):
            body, doc = Body(), ""
            body.members = list(definition.body.members)
        else:
            body, doc = members.of_shape(definition.objects), ""
        self._types.append(statements.interface(local, self._valid_body(body, False), doc, lead))

    def _valid_body(self, body: Body, has_statics: bool = True) -> Body:
        valid = Body()
        base = None if body.base is None else self.valid(body.base)
        valid.base, valid.is_callable = base if isinstance(base, tree.Named) else None, body.is_callable
        valid.members = [self._valid_member(each) for each in body.members]
        if has_statics:
            valid.statics = [self._valid_member(each) for each in body.statics]
            valid.constructor = None if body.constructor is None else self.valid_method(body.constructor)
        return valid

    def _valid_member(self, member: tree.Member) -> tree.Member:
        if member.kind == "method" and isinstance(member.type, tree.Function):
            return replace(member, type=self.valid_method(member.type))
        return replace(member, type=self.valid(member.type))

    def text(self) -> str:
        if self._whole:
            listed = statements.export_list(self._listed, statements.INDENT) if self._listed else []
            ending = [f"declare namespace {self._whole} {{", *listed, "}"] if listed else []
            ending.append(f"export = {self._whole};")
        else:
            ending = statements.export_list(self._listed, "")
        blocks = [[HEADER], self._scope.import_lines(), *self._blocks, *self._types, ending]
        return "\n\n".join(["\n".join(block) for block in blocks if block]) + "\n"


def _without_constructors(type: tree.Type) -> tree.Type:
    """A constructor that takes its own class would be spelt out for ever."""
    return tree.ANY if isinstance(type, tree.TypeOf) else type
