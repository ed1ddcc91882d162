"""Template literal types, and the intrinsic aliases: `Uppercase` and its kind, and `NoInfer`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.base.patterns import lazy_pattern
from analysis.declarations.evaluation.factory import number_text
from analysis.declarations.evaluation.types import (
    ANY,
    BIGINT,
    NULL,
    NUMBER,
    STRING,
    UNDEFINED,
    UNRESOLVED,
    YES,
    Intersection,
    Intrinsic,
    Literal,
    Template,
    Type,
    members_of,
    primitive_of,
)

if TYPE_CHECKING:
    from analysis.declarations.evaluation.engine import Engine

_INTEGER: Final = lazy_pattern(r"-?(?:0|[1-9][0-9]*)")
_CHARACTERS_A_STEP: Final = 64  # so that a type which doubles a string runs out of steps, not of memory


class Templates:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    def of(self, texts: list[str], holes: list[Type]) -> Type:
        engine = self._engine
        rows: list[list[Type]] = [[]]
        for hole in holes:
            members = members_of(engine.expand(hole))
            engine.budget.spend(len(rows) * len(members))
            rows = [row + [member] for row in rows for member in members]
        return engine.make.union([self._joined(texts, row) for row in rows])

    def _joined(self, texts: list[str], holes: list[Type]) -> Type:
        make = self._engine.make
        kept_texts: list[str] = [texts[0]]
        kept: list[Type] = []
        for position, hole in enumerate(holes):
            if hole is UNRESOLVED:
                return hole
            if isinstance(hole, Literal):
                kept_texts[-1] += hole.value
            elif hole is NULL or hole is UNDEFINED:
                kept_texts[-1] += "null" if hole is NULL else "undefined"
            elif isinstance(hole, Template):
                kept_texts[-1] += hole.texts[0]
                kept_texts += hole.texts[1:]
                kept += hole.holes
            elif hole.is_generic or hole is ANY or primitive_of(hole) or isinstance(hole, Intersection):
                kept.append(hole)
                kept_texts.append("")
            else:
                return STRING
            kept_texts[-1] += texts[position + 1]
        self._engine.budget.spend(len(kept) + sum([len(text) for text in kept_texts]) // _CHARACTERS_A_STEP)
        if not kept:
            return make.string(kept_texts[0])
        if not any(kept_texts) and all(hole is STRING for hole in kept):
            return STRING
        if kept_texts == ["", ""] and isinstance(kept[0], Intrinsic) and not kept[0].is_generic:
            return kept[0]
        key = ("template", *kept_texts, *kept)
        return make.known(key) or make.keep(key, Template(kept_texts, kept))

    def intrinsic(self, name: str, operand: Type) -> Type:
        if name == "NoInfer":
            return self._waiting(name, operand) if operand.has_variables else operand
        members = members_of(self._engine.expand(operand))
        return self._engine.make.union([self._recased(name, member) for member in members])

    def _recased(self, name: str, type: Type) -> Type:
        if isinstance(type, Literal):
            return self._engine.make.string(_recase(name, type.value))
        if isinstance(type, Template):
            if name in ("Uppercase", "Lowercase"):
                holes = [self.intrinsic(name, hole) for hole in type.holes]
                return self.of([_recase(name, text) for text in type.texts], holes)
            if type.texts[0]:
                return self.of([_recase(name, type.texts[0])] + type.texts[1:], type.holes)
            return self.of(type.texts, [self.intrinsic(name, type.holes[0])] + type.holes[1:])
        if isinstance(type, Intrinsic) and type.name == name:
            return type
        if type is STRING or type is ANY or type.is_generic or isinstance(type, Intrinsic):
            return self._waiting(name, type)
        is_hole = type is NUMBER or type is BIGINT or isinstance(type, Intersection)
        return self._waiting(name, self._as_string(type)) if is_hole else type

    def _waiting(self, name: str, operand: Type) -> Type:
        make, key = self._engine.make, (name, operand)
        return make.known(key) or make.keep(key, Intrinsic(name, operand))

    def fits(self, source: Type, target: Template) -> bool:
        pieces = self.match(source, target)
        return pieces is not None and all(
            self._fills(piece, target.holes[at]) for at, piece in enumerate(pieces)
        )

    def _fills(self, piece: Type, hole: Type) -> bool:
        if hole is STRING or hole is ANY or self._engine.exact.compare(piece, hole) == YES:
            return True
        if isinstance(piece, Literal):
            if hole is NUMBER:
                return "_" not in piece.value and number_text(piece.value) is not None
            return hole is BIGINT and _INTEGER.fullmatch(piece.value) is not None
        return isinstance(piece, Template) and piece.texts == ["", ""] and piece.holes[0] is hole

    def match(self, source: Type, target: Template) -> list[Type] | None:
        """What stands in each hole. A hole takes the least that it can, and one character before another."""
        if isinstance(source, Literal) and source.base is STRING:
            return self._match([source.value], [], target.texts)
        if isinstance(source, Template):
            if source.texts == target.texts:
                return [self._as_string(hole) for hole in source.holes]
            return self._match(source.texts, source.holes, target.texts)
        return None

    def _as_string(self, hole: Type) -> Type:
        return hole if hole is ANY or primitive_of(hole) is STRING else self._joined(["", ""], [hole])

    def _match(self, whole: list[str], holes: list[Type], delimiters: list[str]) -> list[Type] | None:
        prefix, suffix = delimiters[0], delimiters[-1]
        if not whole[0].startswith(prefix):
            return None
        texts = [whole[0][len(prefix) :]] + whole[1:]
        if not texts[-1].endswith(suffix):
            return None
        texts[-1] = texts[-1][: len(texts[-1]) - len(suffix)]
        pieces: list[Type] = []
        for delimiter in delimiters[1:-1]:
            segment, offset = 0, 1
            if delimiter:
                segment = next((at for at, text in enumerate(texts) if delimiter in text), -1)
                offset = texts[segment].find(delimiter)
            elif not texts[0]:
                segment, offset = 1 if holes else -1, 0
            if segment < 0:
                return None
            pieces.append(self._joined(texts[:segment] + [texts[segment][:offset]], holes[:segment]))
            texts = [texts[segment][offset + len(delimiter) :]] + texts[segment + 1 :]
            holes = holes[segment:]
        return pieces + [self._joined(texts, holes)]

    def parsed(self, piece: Type, constraint: Type) -> Type:
        """For `${infer N extends number}`: the literal of the constraint's kind that prints as the piece."""
        make, wanted = self._engine.make, members_of(constraint)
        if not isinstance(piece, Literal) or STRING in wanted or piece in wanted:
            return piece
        text = piece.value
        for each in wanted:
            if each is NUMBER and number_text(text) is not None:
                return make.literal(NUMBER, text) if number_text(text) == text else NUMBER
            if each is BIGINT and _INTEGER.fullmatch(text):
                return make.literal(BIGINT, text)
            if self._joined(["", ""], [each]) is piece:
                return each
        return piece


def _recase(name: str, text: str) -> str:
    if name == "Uppercase":
        return text.upper()
    if name == "Lowercase":
        return text.lower()
    return (text[:1].upper() if name == "Capitalize" else text[:1].lower()) + text[1:]
