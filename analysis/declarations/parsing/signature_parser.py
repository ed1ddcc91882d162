"""Parses type parameters, parameters and results."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.declarations.basics import ANY, BOOLEAN, VOID, array_of
from analysis.declarations.model import KeyOf, Parameter, Predicate, Shape, Signature, Type, TypeParameter
from analysis.declarations.parsing.dialects import FLOW
from analysis.declarations.parsing.scanner import NAME, OPENERS, Scanner

if TYPE_CHECKING:
    from analysis.declarations.parsing.type_parser import TypeParser


def type_parameters(parser: TypeParser) -> list[TypeParameter]:
    scanner = parser.scanner
    found: list[TypeParameter] = []
    if not scanner.accept("<"):
        return found
    while not scanner.accept(">"):
        modifiers: list[str] = []
        while scanner.token in ("const", "in", "out", "+", "-") and scanner.peek() not in (",", ">"):
            modifiers.append(scanner.advance())
        name = scanner.name()
        constraint = parser.type() if scanner.accept("extends") or scanner.accept(":") else None
        default = parser.type() if scanner.accept("=") else None
        parameter = TypeParameter(name, constraint, default)
        parameter.is_const = "const" in modifiers
        parameter.variance = "".join([word for word in modifiers if word in ("in", "out")])
        found.append(parameter)
        if isinstance(constraint, KeyOf):
            parser.key_sources[name] = constraint.target
        else:
            parser.key_sources.pop(name, None)
        scanner.accept(",")
    return found


def signature(parser: TypeParser, arrow: str) -> Signature:
    """`arrow` comes before the result: `=>` in a function type, `:` in a declaration."""
    scanner = parser.scanner
    result = Signature(type_parameters(parser), [], ANY)
    scanner.expect("(")
    while not scanner.accept(")"):
        if parser.dialect == FLOW:
            parameter = labelled(parser, f"arg{len(result.parameters)}")
        else:
            parameter = _parameter(parser, len(result.parameters))
        if parameter.name == "this":
            result.this = parameter.type
        else:
            result.parameters.append(parameter)
        if scanner.token != ")":
            scanner.expect(",")
    if scanner.accept(arrow):
        _result(parser, result)
    return result


def labelled(parser: TypeParser, default_name: str) -> Parameter:
    """A type that may have a name before it: an item of a tuple, or a parameter in Flow."""
    scanner = parser.scanner
    rest = scanner.accept("...")
    if scanner.kind == NAME:
        ahead = Scanner(scanner.text, scanner.end)
        optional = ahead.accept("?")
        if ahead.token == ":":
            name = scanner.token
            scanner.seek(ahead.end)
            return Parameter(name, parser.type(), optional, rest)
    return Parameter(default_name, parser.type(), False, rest)


def closure_function(parser: TypeParser) -> Shape:
    """`function(this: T, a, b=, ...c): R`, or `function(new: T)` for a constructor."""
    scanner = parser.scanner
    result = Signature([], [], ANY)
    made: Type | None = None
    scanner.advance()
    scanner.expect("(")
    while not scanner.accept(")"):
        name = f"arg{len(result.parameters)}"
        if scanner.kind == NAME and scanner.peek() == ":":
            name = scanner.advance()
            scanner.advance()
        parameter = closure_parameter(parser, name)
        if name == "this":
            result.this = parameter.type
        elif name == "new":
            made = parameter.type
        else:
            result.parameters.append(parameter)
        if scanner.token != ")":
            scanner.expect(",")
    if scanner.accept(":") or scanner.accept("=>"):
        result.result = parser.type()
    shape = Shape()
    if made is None:
        shape.calls.append(result)
    else:
        result.result = made
        shape.constructs.append(result)
    return shape


def closure_parameter(parser: TypeParser, name: str) -> Parameter:
    scanner = parser.scanner
    if scanner.accept("..."):
        element = ANY if scanner.token in ("", ")") else parser.type()
        return Parameter(name, array_of(element, parser.scope), False, True)
    declared = parser.type()
    return Parameter(name, declared, scanner.accept("="))


def _parameter(parser: TypeParser, number: int) -> Parameter:
    scanner = parser.scanner
    doc = scanner.doc()
    rest = scanner.accept("...")
    if scanner.token in OPENERS:
        scanner.skip()
        name = f"arg{number}"
    else:
        name = scanner.name()
    optional = scanner.accept("?")
    implied = array_of(ANY, parser.scope) if rest else ANY
    parameter = Parameter(name, parser.type() if scanner.accept(":") else implied, optional, rest)
    parameter.doc = doc
    parser.note_rest(parameter)
    return parameter


def _result(parser: TypeParser, result: Signature) -> None:
    scanner = parser.scanner
    ahead = Scanner(scanner.text, scanner.end)
    continues = scanner.kind == NAME and ahead.kind == NAME and not ahead.starts_line()
    asserts = continues and scanner.token == "asserts" and ahead.token != "is"
    if not asserts and not (continues and ahead.token == "is"):
        result.result = parser.type()
        return
    if asserts:
        scanner.advance()
    subject = scanner.name()
    guard = parser.type() if scanner.accept("is") else None
    result.result = VOID if asserts else BOOLEAN
    names = [parameter.name for parameter in result.parameters]
    if subject in names or subject == "this":
        result.predicate = Predicate(names.index(subject) if subject in names else -1, guard, asserts)
    if names and names[0] == subject:
        result.guard = guard
        result.asserts = asserts
