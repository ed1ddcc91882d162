"""One parser for the types of `.d.ts` files, of JSDoc (TypeScript's or Closure's) and of Flow."""

from __future__ import annotations

import re
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.declarations.basics import (
    ANY,
    NULL,
    OBJECT,
    STRING,
    UNDEFINED,
    array_of,
    function_of,
    union_of,
)
from analysis.declarations.limits import MAX_NESTING
from analysis.declarations.model import (
    BigIntLiteral,
    Conditional,
    Indexed,
    Infer,
    Intersection,
    KeyOf,
    LiteralType,
    Namespace,
    Parameter,
    Place,
    Reference,
    Shape,
    Signature,
    TemplateLiteral,
    Tuple,
    Type,
    TypeOf,
    TypeParameter,
    UniqueSymbol,
    Unknown,
)
from analysis.declarations.parsing import member_parser, signature_parser
from analysis.declarations.parsing.dialects import FLOW, JSDOC, TYPESCRIPT, special_type
from analysis.declarations.parsing.scanner import NAME, NUMERAL, QUOTED, Scanner, UnreadableError
from analysis.syntax.escapes import unescape

_ENDINGS: Final = frozenset(["", ",", ";", ")", "]", "}", ">", "|", "="])
_PREFIXES: Final = frozenset(["keyof", "readonly", "unique", "infer", "abstract", "?", "!"])
_TEMPLATE_TEXT: Final = lazy_pattern(r"(?:[^`\\$]|\\.|\$(?!\{))*", re.DOTALL)


def parse_type(text: str, scope: Namespace, place: Place, flow: bool = False) -> Type:
    """The type that `text` spells, or `any`. `place` is where the text starts."""
    parameter = parse_parameter(text, scope, place, flow)
    return union_of([parameter.type, UNDEFINED]) if parameter.optional else parameter.type


def parse_parameter(text: str, scope: Namespace, place: Place, flow: bool = False) -> Parameter:
    """As `parse_type`, but tells Closure's `T=` and `...T` apart. The parameter has no name."""
    parser = TypeParser(Scanner(text), scope, place, FLOW if flow else JSDOC)
    try:
        parameter = signature_parser.closure_parameter(parser, "")
        parser.scanner.expect("")
    except UnreadableError:
        return Parameter("", ANY)
    return parameter


class TypeParser:
    """Each method reads from the current token, or raises UnreadableError."""

    def __init__(self, scanner: Scanner, scope: Namespace, origin: Place, dialect: str) -> None:
        self.scanner = scanner
        self.scope = scope
        self.dialect = dialect
        self.origin = origin  # of the scanner's text in the file
        self.renames: dict[str, str] = {}  # of type parameters
        self.key_sources: dict[str, Type] = {}  # the T of each `K extends keyof T`
        self.inferred: list[TypeParameter] = []  # by the pattern that is being read
        self.owner = ""  # the name of the constant or property that is being read
        self.depth = 0

    def place(self) -> Place:
        """Of the current token, inside any quotes."""
        scanner = self.scanner
        quote = 1 if scanner.kind == QUOTED else 0
        return self.origin.part(scanner.start + quote, scanner.end - quote)

    def type(self) -> Type:
        depth = self._deepen()
        result = self._union()
        if self.scanner.token == "extends" and not self.scanner.starts_line():
            result = self._conditional(result)
        elif self.dialect == FLOW and self.scanner.accept("=>"):
            result = function_of([Signature([], [Parameter("arg0", result)], self.type())])
        self.depth = depth
        return result

    def reference(self) -> Type:
        names = self.scanner.dotted_name()
        arguments = self._arguments()
        if len(names) == 1:
            name = self.renames.get(names[0], names[0])
            special = special_type(self.dialect, name, arguments, self.scope)
            if special is not None:
                return special
            names[0] = name
        return Reference(names, arguments, self.scope)

    def literal(self) -> Type:
        scanner = self.scanner
        if scanner.kind == QUOTED:
            if scanner.token.startswith("`") and "${" in scanner.token:
                return self._template()
            return LiteralType("string", scanner.quoted())
        sign = "-" if scanner.accept("-") else ""
        if scanner.kind != NUMERAL:
            raise UnreadableError
        digits = scanner.advance()
        if digits.endswith("n"):
            return BigIntLiteral(sign + digits[:-1])
        return LiteralType("number", sign + digits)

    def _template(self) -> Type:
        """Reads the text itself: a hole may hold another template, at which the scanner's token ends."""
        scanner = self.scanner
        template = TemplateLiteral([], [])
        offset = scanner.start + 1
        while True:
            match = _TEMPLATE_TEXT.match(scanner.text, offset)
            assert match is not None
            template.texts.append(unescape(match.group()))
            if not scanner.text.startswith("${", match.end()):
                scanner.seek(min(match.end() + 1, len(scanner.text)))
                return template
            scanner.seek(match.end() + 2)
            template.holes.append(self.type())
            _default_inferred(template.holes[-1], STRING)
            if scanner.token != "}":
                raise UnreadableError
            offset = scanner.end

    def note_rest(self, parameter: Parameter) -> None:
        """The P of `...infer P` is a list, even where nothing is inferred for it."""
        if parameter.rest:
            _default_inferred(parameter.type, array_of(Unknown(), self.scope))

    def _deepen(self) -> int:
        """Returns the depth to go back to."""
        if self.depth >= MAX_NESTING:
            raise UnreadableError
        self.depth += 1
        return self.depth - 1

    def _conditional(self, subject: Type) -> Type:
        scanner = self.scanner
        scanner.advance()
        renames = self.renames
        self.renames = dict(renames)
        outer, self.inferred = self.inferred, []
        pattern = self._union()
        inferred, self.inferred = self.inferred, outer
        scanner.expect("?")
        then = self.type()
        self.renames = renames
        scanner.expect(":")
        otherwise = self.type()
        if _tests_for_dom(subject, pattern):
            # An inferred `then` stands for the DOM's own declaration, which wins anyway where there is one.
            return otherwise if inferred or then is ANY else then
        conditional = Conditional(subject, pattern, then, otherwise)
        conditional.inferred = inferred
        return conditional

    def _union(self) -> Type:
        scanner = self.scanner
        scanner.accept("|")
        first = self._intersection()
        if scanner.token != "|":
            return first
        parts = [first]
        while scanner.token == "|" and not (self.dialect == FLOW and scanner.peek() == "}"):
            scanner.advance()
            parts.append(self._intersection())
        return union_of(parts)

    def _intersection(self) -> Type:
        self.scanner.accept("&")
        parts = [self._prefixed()]
        while self.scanner.accept("&"):
            parts.append(self._prefixed())
        return parts[0] if len(parts) == 1 else Intersection(parts)

    def _prefixed(self) -> Type:
        scanner = self.scanner
        if scanner.token not in _PREFIXES or scanner.peek() in _ENDINGS:
            return self._suffixed()
        prefix = scanner.advance()
        if prefix == "infer":
            return self._inferred()
        depth = self._deepen()
        operand = self._prefixed()
        self.depth = depth
        if prefix == "keyof":
            return KeyOf(operand)
        if prefix == "unique":
            return UniqueSymbol(self.owner, self.place())
        if prefix == "readonly" and isinstance(operand, Tuple):
            operand.is_readonly = True
        if prefix == "readonly" and isinstance(operand, Reference):
            operand.is_readonly = True
        if prefix == "abstract" and isinstance(operand, Shape):
            for constructor in operand.constructs:
                constructor.is_abstract = True
        if prefix == "?":
            return union_of([operand, NULL, UNDEFINED] if self.dialect == FLOW else [operand, NULL])
        return operand

    def _inferred(self) -> Type:
        name = self.scanner.name()
        self.renames.pop(name, None)
        self.key_sources.pop(name, None)
        parameter = next((each for each in self.inferred if each.name == name), None)
        if parameter is None:
            parameter = TypeParameter(name, None, None)
            self.inferred.append(parameter)
        if self.scanner.accept("extends"):
            depth = self._deepen()
            parameter.constraint = self._union()
            self.depth = depth
            if isinstance(parameter.constraint, KeyOf):
                self.key_sources[name] = parameter.constraint.target
        return Infer(parameter)

    def _suffixed(self) -> Type:
        scanner = self.scanner
        depth = self.depth
        result = self._primary()
        while scanner.token == "[" and not scanner.starts_line():
            self._deepen()
            scanner.advance()
            result = array_of(result, self.scope) if scanner.token == "]" else Indexed(result, self.type())
            scanner.expect("]")
        self.depth = depth
        if self.dialect == JSDOC and scanner.token in ("?", "!") and scanner.peek() in _ENDINGS:
            return union_of([result, NULL]) if scanner.advance() == "?" else result
        return result

    def _primary(self) -> Type:
        scanner = self.scanner
        token = scanner.token
        if scanner.kind == NAME:
            return self._named()
        if token == "{":
            return self._object()
        if token == "[":
            return self._tuple()
        if token == "<" or (token == "(" and Scanner(scanner.text, scanner.group_end()).token == "=>"):
            return function_of([signature_parser.signature(self, "=>")])
        if scanner.accept("("):
            inner = self.type()
            scanner.expect(")")
            return inner
        if scanner.accept("*") or scanner.accept("?"):
            return ANY
        return self.literal()

    def _named(self) -> Type:
        scanner = self.scanner
        token = scanner.token
        if token == "typeof":
            return self._type_of()
        if token == "import":
            module = self._module()
            names = scanner.dotted_name() if scanner.accept(".") else []
            return Reference(names, self._arguments(), self.scope, module)
        if token == "new":
            scanner.advance()
            shape = Shape()
            shape.constructs.append(signature_parser.signature(self, "=>"))
            return shape
        if self.dialect == JSDOC and token in ("function", "Function") and scanner.peek() == "(":
            return signature_parser.closure_function(self)
        if self.dialect == FLOW and scanner.accept("interface"):
            return self._object()
        return self.reference()

    def _type_of(self) -> Type:
        scanner = self.scanner
        scanner.advance()
        module = self._module() if scanner.token == "import" else ""
        names = scanner.dotted_name() if not module or scanner.accept(".") else []
        query = TypeOf(names, self.scope, module)
        query.arguments = self._arguments()
        return query

    def _module(self) -> str:
        """The specifier of `import("specifier")`."""
        scanner = self.scanner
        scanner.advance()
        scanner.expect("(")
        module = scanner.quoted()
        if scanner.accept(","):
            scanner.skip()
        scanner.expect(")")
        return module

    def _arguments(self) -> list[Type]:
        scanner = self.scanner
        arguments: list[Type] = []
        if scanner.token == "<" and not scanner.starts_line():
            scanner.advance()
            while not scanner.accept(">"):
                arguments.append(self.type())
                if scanner.token != ">":
                    scanner.expect(",")
        return arguments

    def _object(self) -> Type:
        if self.dialect == JSDOC and self.scanner.peek() == "}":
            self.scanner.skip()
            return OBJECT
        return member_parser.object_type(self)

    def _tuple(self) -> Type:
        scanner = self.scanner
        items: list[Type] = []
        elements: list[Parameter] = []
        rest: Type | None = None
        scanner.advance()
        while not scanner.accept("]"):
            item = signature_parser.labelled(self, "")
            item.optional = item.optional or scanner.accept("?")
            elements.append(item)
            self.note_rest(item)
            if rest is not None:
                rest = array_of(ANY, self.scope)  # what follows a rest has no fixed position
            elif item.rest:
                rest = item.type
            else:
                items.append(union_of([item.type, UNDEFINED]) if item.optional else item.type)
            if scanner.token != "]":
                scanner.expect(",")
        if self.dialect != TYPESCRIPT and not items and rest is None:
            return array_of(ANY, self.scope)  # people write `[]` for any array
        made = Tuple(items, rest)
        made.elements = elements
        return made


def _tests_for_dom(subject: Type, pattern: Type) -> bool:
    """Node's typings ask `typeof globalThis extends { onmessage: any }` before they declare a web API."""
    return (
        isinstance(subject, TypeOf)
        and subject.names == ["globalThis"]
        and isinstance(pattern, Shape)
        and ("onmessage" in pattern.members or "onabort" in pattern.members)
    )


def _default_inferred(type: Type, default: Type) -> None:
    if isinstance(type, Infer):
        type.parameter.default = default
