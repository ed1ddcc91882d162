"""Declared types as they were written, whether in a `.d.ts` file, in JSDoc or in Flow's syntax.

These are immutable once read and know nothing of the solver, so every analysis shares them.
"""

from __future__ import annotations

from analysis.syntax.tree import Node


class Place:
    """Where a declared name is written. Offsets index the file's decoded text.

    One that lies `within` a comment or an annotation counts from there, and so moves with it.
    """

    def __init__(self, path: str, start: int, end: int, within: Node | None = None) -> None:
        self.path = path
        self._start = start
        self._end = end
        self._within = within

    @property
    def start(self) -> int:
        return self._start + (0 if self._within is None else self._within.start)

    @property
    def end(self) -> int:
        return self._end + (0 if self._within is None else self._within.start)

    def part(self, start: int, end: int) -> Place:
        """The offsets count from this place's start."""
        return Place(self.path, self._start + start, self._start + end, self._within)

    def move_to(self, other: Place) -> None:
        self._start, self._end, self._within = other.start, other.end, None


class Type:
    pass


class Keyword(Type):
    """string, number, boolean, bigint, symbol, null, undefined, void, never, object, this or any.

    `unknown`, `mixed`, `*`, `?` and whatever is not modelled are all `any`.
    """

    def __init__(self, name: str) -> None:
        self.name = name


class LiteralType(Type):
    def __init__(self, kind: str, value: str) -> None:
        self.kind = kind  # string, number or boolean
        self.value = value


class Reference(Type):
    """A type by name. A type parameter is one too: whoever binds it looks there first."""

    def __init__(self, names: list[str], arguments: list[Type], scope: Namespace, module: str = "") -> None:
        self.names = names  # `A.B` is ["A", "B"]; `T[]` is a Reference to Array
        self.head = names[0] if names else ""
        self.arguments = arguments
        self.scope = scope
        self.module = module  # the specifier of `import("module").A`


class TypeOf(Type):
    def __init__(self, names: list[str], scope: Namespace, module: str = "") -> None:
        self.names = names  # empty in `typeof import("module")`
        self.scope = scope
        self.module = module


class Union(Type):
    def __init__(self, parts: list[Type]) -> None:
        self.parts = parts


class Intersection(Type):
    def __init__(self, parts: list[Type]) -> None:
        self.parts = parts


class Tuple(Type):
    def __init__(self, items: list[Type], rest: Type | None) -> None:
        self.items = items  # an optional item is a union with undefined
        self.rest = rest  # the array type after `...`


class KeyOf(Type):
    def __init__(self, target: Type) -> None:
        self.target = target


class Indexed(Type):
    def __init__(self, target: Type, key: Type) -> None:
        self.target = target
        self.key = key


class Conditional(Type):
    """Inside `pattern`, `infer X` reads as `any`."""

    def __init__(self, subject: Type, pattern: Type, then: Type, otherwise: Type) -> None:
        self.subject = subject
        self.pattern = pattern
        self.then = then
        self.otherwise = otherwise


class Mapped(Type):
    """`{ [variable in keys]: value }`."""

    def __init__(self, variable: str, keys: Type, value: Type) -> None:
        self.variable = variable
        self.keys = keys
        self.value = value


class TypeParameter:
    def __init__(self, name: str, constraint: Type | None, default: Type | None) -> None:
        self.name = name
        self.constraint = constraint
        self.default = default


class Parameter:
    def __init__(self, name: str, type: Type, optional: bool = False, rest: bool = False) -> None:
        self.name = name
        self.type = type  # of a rest parameter: the array type
        self.optional = optional
        self.rest = rest
        self.doc = ""


class Signature:
    def __init__(
        self, type_parameters: list[TypeParameter], parameters: list[Parameter], result: Type
    ) -> None:
        self.type_parameters = type_parameters
        self.parameters = parameters  # without `this`
        self.result = result  # boolean for `x is T`, void for `asserts x`
        self.this: Type | None = None
        self.guard: Type | None = None  # the T of `first parameter is T`
        self.asserts = False
        self.doc = ""  # the comment as written; `documentation.render` makes Markdown of it


class Member:
    """A property, or a method with all its overloads. An accessor is a property."""

    def __init__(self, name: str, type: Type, place: Place) -> None:
        self.name = name  # `[Symbol.iterator]` is "@@iterator"
        self.type = type  # of a method: a Shape with only calls
        self.place = place
        self.optional = False
        self.is_method = False
        self.doc = ""


class Shape(Type):
    """An object type or a function type, or the merged body of an interface."""

    def __init__(self) -> None:
        self.members: dict[str, Member] = {}
        self.calls: list[Signature] = []
        self.constructs: list[Signature] = []
        self.string_index: Type | None = None
        self.number_index: Type | None = None


class Interface:
    """An interface or the instance side of a class, with all its declarations merged."""

    def __init__(
        self, name: str, type_parameters: list[TypeParameter], bases: list[Type], shape: Shape, place: Place
    ) -> None:
        self.name = name
        self.type_parameters = type_parameters  # every declaration's names are renamed to these
        self.bases = bases
        self.shape = shape
        self.place = place
        self.doc = ""


class Alias:
    """`type`, `@typedef` or `@callback`. An enum's type is an alias of number or string."""

    def __init__(self, name: str, type_parameters: list[TypeParameter], type: Type, place: Place) -> None:
        self.name = name
        self.type_parameters = type_parameters
        self.type = type
        self.place = place


class Entity:
    """All that one name means in a namespace, after merging and after following imports."""

    def __init__(self, name: str, place: Place) -> None:
        self.name = name
        self.place = place  # of the value, where there is one
        self.type: Interface | Alias | None = None
        # Functions: a Shape of calls. A class: a Shape of its constructs, `prototype` and statics,
        # inherited ones included. An enum: a Shape of its members.
        self.value: Type | None = None
        self.namespace: Namespace | None = None
        self.doc = ""


class Namespace:
    """The globals, a module, a `namespace` block, or the types that a JavaScript file declares."""

    def lookup(self, name: str) -> Entity | None:
        """A name as code inside sees it: here, through imports, then outward to the globals."""
        raise NotImplementedError

    def exported(self, name: str) -> Entity | None:
        """A name as code outside sees it. `default` and `export=` are names too."""
        raise NotImplementedError

    def exported_names(self) -> list[str]:
        raise NotImplementedError

    def imported(self, specifier: str) -> Namespace | None:
        """The module that a specifier written here means."""
        raise NotImplementedError
