"""What a name means where it is no code: in a doc comment, or in a Flow annotation."""

from __future__ import annotations

from typing import Final

from analysis.base.identifiers import offsets_of
from analysis.base.patterns import lazy_pattern
from analysis.declarations.binding import names
from analysis.declarations.model import Place
from analysis.declarations.parsing.tags import split, without_stars
from analysis.inference.annotations import annotated_signature
from analysis.ir.constraints import Annotate
from analysis.ir.templates import Module, Template
from analysis.syntax import tree
from analysis.tracing.registers import source_of

# Tags that take a type, beside those whose type inference reads.
_ALSO_TYPED: Final = ("extends", "augments", "implements", "satisfies", "yields", "enum")
_LINK: Final = lazy_pattern(r"(?:\{@link\w*\s+|@(?:see|memberof)\s+)([\w$.]*)$")
_PARAMETER_TAG: Final = lazy_pattern(r"@(?:param|arg|argument)\s+(?:\{.*\}\s*)?\[?(?:\.\.\.)?$")
_IMPORT_CALL: Final = lazy_pattern(r"""import\(\s*["']([^"']+)["']\s*\)\s*\.$""")
_IMPORT_LIST: Final = lazy_pattern(r"""(\s+as\b)?[^{}]*\}\s*from\s*["']([^"']+)["']""")
_QUALIFIER: Final = lazy_pattern(r"(?<![\w$.])([\w$]+)\.$")
_OPEN_STRING: Final = lazy_pattern(r"""(?:[^"']|"[^"]*"|'[^']*')*+["']""")
_KEY: Final = lazy_pattern(r"\??\s*:")


class Meaning:
    """A variable, a member of one, or a module's export. With none of them, the name is prose or a key."""

    def __init__(self, variable: str = "", is_member: bool = False, specifier: str = "") -> None:
        self.variable = variable
        self.is_member = is_member
        self.specifier = specifier
        self.needs_alias = False  # it is imported under its own name, which the file's other types use


class WrittenTypes:
    def __init__(self, program: tree.Program, module: Module) -> None:
        self._text = program.text
        self._types = module.types
        self._comments = [each for each in program.comments if each.text.startswith("/**")]
        self._annotations = _annotations_in(program, module) if program.is_flow else []

    def meaning_at(self, start: int, name: str) -> Meaning | None:
        """None in code, and in a plain comment."""
        for annotation in self._annotations:
            if annotation.start <= start < annotation.end:
                before, after = self._text[annotation.start : start], self._text[start : annotation.end]
                return self._in_type(before, name, after.removeprefix(name))
        for comment in self._comments:
            if comment.start <= start < comment.end:
                return self._in_comment(without_stars(comment.text), start - comment.start, name)
        return None

    def _in_comment(self, text: str, at: int, name: str) -> Meaning:
        link = _LINK.search(text, 0, at)
        if link is not None:
            return _member_of(link[1]) if link[1] else Meaning(name)
        for tag in split(text)[1]:
            if tag.name in _ALSO_TYPED:
                tag.take_type()
            start, type = (tag.start, tag.text) if tag.name == "import" else (tag.type_start, tag.type)
            if start <= at < start + len(type):
                return self._in_type(text[start:at], name, text[at + len(name) : start + len(type)])
        return Meaning()

    def _in_type(self, before: str, name: str, after: str) -> Meaning:
        listed = _IMPORT_LIST.match(after)
        if listed is not None and not before.rstrip().endswith(" as"):
            meaning = Meaning(specifier=listed[2])
            meaning.needs_alias = listed[1] is None
            return meaning
        called = _IMPORT_CALL.search(before)
        if called is not None:
            return Meaning(specifier=called[1])
        if _OPEN_STRING.match(before) or _KEY.match(after):
            return Meaning()
        if before.endswith(".") and not before.endswith("..."):
            return _member_of(before)
        # In lower case it is mostly a keyword, such as `string`, whatever variables there are.
        may_be_variable = name[0].isupper() or after.startswith(".") or before.endswith("typeof ")
        is_defined_type = self._types is not None and self._types.exported(name) is not None
        return Meaning(name) if may_be_variable and not is_defined_type else Meaning()


def parameter_tags(doc: tree.Comment, name: str) -> list[int]:
    """Where the comment names a parameter of its function."""
    offsets = offsets_of(name, doc.text)
    return [doc.start + offset for offset in offsets if _PARAMETER_TAG.search(doc.text, 0, offset)]


def stated_places(template: Template, register: int, name: str) -> list[Place]:
    """Where the stated type of the parameter in the register declares a property."""
    owner, source = source_of(template, register)
    positions = [at for at, each in enumerate(owner.parameters) if source in (each.register, each.bound)]
    type = annotated_signature(owner).parameters[positions[0]] if positions else None
    shapes = [] if type is None else names.shapes_of(type)
    return [shape.members[name].place for shape in shapes if name in shape.members]


def _member_of(before: str) -> Meaning:
    qualifier = _QUALIFIER.search(before)
    return Meaning() if qualifier is None else Meaning(qualifier[1], is_member=True)


def _annotations_in(program: tree.Program, module: Module) -> list[tree.Node]:
    found: list[tree.Node] = list(program.type_declarations)
    for template in module.templates:
        found += template.annotations.values()
        found += [] if template.result_annotation is None else [template.result_annotation]
        written = [each.annotation for each in template.constraints() if isinstance(each, Annotate)]
        found += [annotation for annotation in written if isinstance(annotation, tree.Annotation)]
    return found
