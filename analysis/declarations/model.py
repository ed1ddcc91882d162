"""Declared types as they were written, whether in a `.d.ts` file, in JSDoc or in Flow's syntax.

These are immutable once read and know nothing of the solver, so every analysis shares them.
"""

from __future__ import annotations

from mypy_extensions import mypyc_attr

from analysis.syntax.tree import Node


@mypyc_attr(acyclic=True)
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

    `mixed`, `*`, `?` and whatever can't be read are all `any`. A subclass is a finer type, whose `name`
    is the nearest of these, for readers that need no more.
    """

    def __init__(self, name: str) -> None:
        self.name = name


class Unknown(Keyword):
    def __init__(self) -> None:
        super().__init__("any")


class Intrinsic(Keyword):
    """The body of `type Uppercase<S> = intrinsic`."""

    def __init__(self) -> None:
        super().__init__("any")


class Infer(Keyword):
    """`infer X extends C`, in the pattern of a conditional type."""

    def __init__(self, parameter: TypeParameter) -> None:
        super().__init__("any")
        self.parameter = parameter


class TemplateLiteral(Keyword):
    """`a${B}c` has the texts "a" and "c" around the hole B."""

    def __init__(self, texts: list[str], holes: list[Type]) -> None:
        super().__init__("string")
        self.texts = texts
        self.holes = holes


class BigIntLiteral(Keyword):
    def __init__(self, digits: str) -> None:
        super().__init__("bigint")
        self.digits = digits


class UniqueSymbol(Keyword):
    def __init__(self, owner: str, place: Place) -> None:
        super().__init__("symbol")
        self.owner = owner  # the constant or property that has this type
        self.place = place


class EnumMember(Keyword):
    """A member of an enum whose value is known."""

    def __init__(self, label: str, literal: LiteralType) -> None:
        super().__init__(literal.kind)
        self.label = label  # `Color.Red`
        self.literal = literal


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
        self.is_readonly = False  # `readonly T[]`


class TypeOf(Type):
    def __init__(self, names: list[str], scope: Namespace, module: str = "") -> None:
        self.names = names  # empty in `typeof import("module")`
        self.scope = scope
        self.module = module
        self.arguments: list[Type] = []  # `typeof make<string>`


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
        self.elements: list[Parameter] = []  # all of it as written; one without a label has no name
        self.is_readonly = False


class KeyOf(Type):
    def __init__(self, target: Type) -> None:
        self.target = target


class Indexed(Type):
    def __init__(self, target: Type, key: Type) -> None:
        self.target = target
        self.key = key


class Conditional(Type):
    """`subject extends pattern ? then : otherwise`."""

    def __init__(self, subject: Type, pattern: Type, then: Type, otherwise: Type) -> None:
        self.subject = subject
        self.pattern = pattern
        self.then = then
        self.otherwise = otherwise
        self.inferred: list[TypeParameter] = []  # what `infer` declares in the pattern, for `then`


class Mapped(Type):
    """`{ readonly [variable in keys as renamed]?: value }`."""

    def __init__(self, variable: str, keys: Type, value: Type) -> None:
        self.variable = variable
        self.keys = keys
        self.value = value
        self.renamed: Type | None = None
        self.optional = ""  # "+" adds the modifier, "-" removes it
        self.readonly = ""
        # Whose modifiers the properties keep: the T of `in keyof T`, or of `in K` where `K extends keyof T`.
        self.source: Type | None = None


class TypeParameter:
    def __init__(self, name: str, constraint: Type | None, default: Type | None) -> None:
        self.name = name
        self.constraint = constraint
        self.default = default
        self.is_const = False
        self.variance = ""  # "in", "out" or "inout", where it is written


class Parameter:
    def __init__(self, name: str, type: Type, optional: bool = False, rest: bool = False) -> None:
        self.name = name
        self.type = type  # of a rest parameter: the array type
        self.optional = optional
        self.rest = rest
        self.doc = ""


class Predicate:
    """`x is T`, `asserts x is T` or `asserts x`."""

    def __init__(self, position: int, type: Type | None, asserts: bool) -> None:
        self.position = position  # of the parameter, or -1 for `this`
        self.type = type
        self.asserts = asserts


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
        self.predicate: Predicate | None = None  # on any parameter
        self.is_method = False  # or a class's constructor: its parameters are bivariant
        self.is_abstract = False  # of a constructor
        self.doc = ""  # the comment as written; `documentation.render` makes Markdown of it


class Member:
    """A property, or a method with all its overloads. An accessor is a property."""

    def __init__(self, name: str, type: Type, place: Place) -> None:
        self.name = name  # `[Symbol.iterator]` is "@@iterator"
        self.type = type  # of a method: a Shape with only calls
        self.place = place
        self.optional = False
        self.is_method = False
        self.is_readonly = False  # also a getter without a setter
        self.access = "public"  # or protected, or private
        self.is_numeric = False  # `{ 0: T }`, whose key is a number
        self.key: TypeOf | None = None  # the constant that names it, in `[brand]: T`
        self.doc = ""


class IndexSignature:
    def __init__(self, key: Type, value: Type, is_readonly: bool) -> None:
        self.key = key
        self.value = value
        self.is_readonly = is_readonly


class Shape(Type):
    """An object type or a function type, or the merged body of an interface."""

    def __init__(self) -> None:
        self.members: dict[str, Member] = {}
        self.calls: list[Signature] = []
        self.constructs: list[Signature] = []
        self.string_index: Type | None = None
        self.number_index: Type | None = None
        self.indexes: list[IndexSignature] = []  # as written; the two above sum them up
        self.computed: list[Member] = []  # those with a `key`
        self.private: dict[str, Member] = {}  # no code may use them, but they tell classes apart
        self.mentions: set[str] | None = None  # the names within it, once an evaluator has asked

    def add_index(self, key: Type, value: Type, is_readonly: bool = False) -> None:
        self.indexes.append(IndexSignature(key, value, is_readonly))
        kind = key.name if isinstance(key, Keyword) else ""
        if kind == "number":
            self.number_index = value
        elif kind != "symbol":
            self.string_index = value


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
    """`type`, `@typedef` or `@callback`. An enum's type is an alias of the union of its members."""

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
