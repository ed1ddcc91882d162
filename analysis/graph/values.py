"""Type variables, and the values that are their lower bounds."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final, cast

from mypy_extensions import mypyc_attr

from analysis.declarations.evaluation import types as evaluated
from analysis.declarations.evaluation.structure import Signature
from analysis.declarations.model import Interface, Member, Namespace, Place
from analysis.ir.constraints import Constraint
from analysis.ir.templates import Template

if TYPE_CHECKING:
    from mypy_extensions import i16, i32

    from analysis.graph.instances import Instance
    from analysis.graph.worklist import Graph


# A variable keeps the union of its values' bits, which mostly spares it a search. The first values, which are
# the constants below, have a bit each. Later ones take turns at the rest of a machine word.
_CONSTANTS: Final = 16
_BITS: Final = 60


class _Bits:
    def __init__(self) -> None:
        self._next = 0

    def take(self) -> int:
        position = self._next
        self._next = position + 1 if position < _BITS else _CONSTANTS
        return 1 << position


_BIT_SOURCE: Final = _Bits()
_LAST_OWN_BIT: Final = 1 << (_CONSTANTS - 1)
_ACCESSOR_BIT: Final = 1 << (_BITS + 1)  # which no other value has


class Value:
    """A lower bound: a primitive type, a literal, an object by where it is allocated, or an unknown."""

    def __init__(self, kind: str, text: str | None = None, is_weak: bool = False) -> None:
        # What `typeof` gives, or null, unknown or accessor.
        self.kind = kind
        self.text = text  # of a literal
        self.is_weak = is_weak
        self.is_nothing = kind in ("null", "undefined")
        self.is_unknown = kind == "unknown"
        self.is_obj = False  # quicker than `isinstance`
        self.bit = _BIT_SOURCE.take()
        self.is_disposed = False
        self.alone: list[Value] | None = None  # the one list of all the variables that hold nothing else

    def unknown_member(self, name: str) -> Value:
        """What reading a property of an unknown value gives."""
        return self


# Most lists of a solution would be empty or hold one thing, and making them would be most of its cost. So
# those are shared, and a list that may be one of them is replaced, never changed.
NO_VALUES: Final[list[Value]] = []
NO_OBJECTS: Final[list[Obj]] = []
_NO_ITEMS: Final[list[Var]] = []
_NO_INTERFACES: Final[list[Interface]] = []
_NO_SIGNATURES: Final[list[Signature]] = []
_NO_FIELDS: Final[dict[str, Field]] = {}

NUMBER: Final = Value("number")
STRING: Final = Value("string")
BOOLEAN: Final = Value("boolean")
TRUE: Final = Value("boolean", "true")
FALSE: Final = Value("boolean", "false")
BIGINT: Final = Value("bigint")
SYMBOL: Final = Value("symbol")
NULL: Final = Value("null")
UNDEFINED: Final = Value("undefined")
# Weak evidence: a null that was stored, or that a library declares. It may well be gone when it is read.
WEAK_NULL: Final = Value("null", is_weak=True)
WEAK_UNDEFINED: Final = Value("undefined", is_weak=True)
# What reading a property gives while nothing is known to define it.
ABSENT: Final = Value("undefined", is_weak=True)
# What can't be followed.
UNKNOWN: Final = Value("unknown")
# What code that is not in view supplies, such as the callers of an exported function. It blocks an
# error as UNKNOWN does, but a hover that has real values to show leaves it out.
OUTSIDE: Final = Value("unknown", is_weak=True)

_NOTHING_BITS: Final = NULL.bit | UNDEFINED.bit | WEAK_NULL.bit | WEAK_UNDEFINED.bit | ABSENT.bit

# Whether a value has a property, from the least to the most certain.
MISSING: Final = 0
UNSEEN: Final = 1  # it is not in view, but code out of view or a computed write may supply it
OPEN: Final = 2  # nothing can be said
PRESENT: Final = 3

PRIMITIVES: Final = {
    "number": NUMBER,
    "string": STRING,
    "boolean": BOOLEAN,
    "bigint": BIGINT,
    "symbol": SYMBOL,
    "null": NULL,
    "undefined": UNDEFINED,
    "weak undefined": WEAK_UNDEFINED,
    "unknown": UNKNOWN,
    "outside": OUTSIDE,
}


@mypyc_attr(acyclic=True)
class Use:
    """An upper bound: something that is done with each value of a variable."""

    def accept(self, graph: Graph, value: Value) -> None:
        raise NotImplementedError


class Task(Use):
    """A use that looks at all its inputs together, and so runs again when one of them grows."""

    def __init__(self) -> None:
        self.is_queued = False

    def accept(self, graph: Graph, value: Value) -> None:
        graph.schedule(self)

    def run(self, graph: Graph) -> None:
        raise NotImplementedError


@mypyc_attr(acyclic=True)
class Var(Use):
    """A type variable. A solution has more of these than of anything else, so every word of one counts."""

    def __init__(self) -> None:
        self.values = NO_VALUES
        self._bits = 0
        self.use: Use | None = None
        self.second_use: Use | None = None
        self.further_uses: list[Use] | None = None
        self.sent: i32 = 0  # how many of the values its uses have had
        self.objects: i32 = 0  # how many of them are objects, and how many functions
        self.functions: i16 = 0
        self.position: i16 = -1  # the small number that it is, if it is a literal
        self.weakens = False  # it is storage: null and undefined become weak in it
        self.widens = False  # it is assigned to: true and false become boolean in it
        self.escapes = False
        self.is_full = False  # of objects

    def may_be_nothing(self) -> bool:
        return self._bits & _NOTHING_BITS != 0

    def has_accessor(self) -> bool:
        return self._bits & _ACCESSOR_BIT != 0

    def accept(self, graph: Graph, value: Value) -> None:
        graph.add(self, value)

    def append(self, value: Value) -> None:
        self._bits |= value.bit
        if value.is_obj and value.kind == "function":
            self.functions += 1
        elif value.is_obj:
            self.objects += 1
        values = self.values
        if len(values) > 1:
            values.append(value)
        elif values:
            self.values = [values[0], value]
        else:
            if value.alone is None:
                value.alone = [value]
            self.values = value.alone

    def add_use(self, use: Use) -> None:
        if self.use is None:
            self.use = use
        elif self.second_use is None:
            self.second_use = use
        elif self.further_uses is None:
            self.further_uses = [use]
        else:
            self.further_uses.append(use)

    def remove_use(self, use: Use) -> None:
        uses = [self.use, self.second_use, *(self.further_uses or [])]
        self.clear_uses()
        for other in uses:
            if other is not None and other is not use:
                self.add_use(other)

    def clear_uses(self) -> None:
        self.use = self.second_use = self.further_uses = None

    def holds(self, value: Value) -> bool:
        if self._bits & value.bit == 0:
            return False
        if value.bit <= _LAST_OWN_BIT:
            return True
        # Compiled, this beats `in` several times over, the more so for not checking the type of each.
        for held in cast("list[object]", self.values):  # noqa: SIM110
            if held is value:
                return True
        return False


def storage() -> Var:
    var = Var()
    var.weakens = True
    return var


@mypyc_attr(acyclic=True)
class Field(Var):
    """A property of one object, or a view: what reading a name that it does not own gives."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.weakens = True
        self.name = name
        self.is_found = True
        self._place: Place | None = None  # most have one, and are spared a list
        self._further_places: list[Place] | None = None
        self.doc = ""
        self.writers: list[Constraint] | None = None  # the assignments that reach it
        self.member: Member | None = None  # its declaration in typings

    @property
    def places(self) -> list[Place]:
        """Where it is defined."""
        return [] if self._place is None else [self._place, *(self._further_places or [])]

    def add_place(self, place: Place) -> None:
        if self._place is None or self._place is place:
            self._place = place
        elif self._further_places is None:
            self._further_places = [place]
        elif place not in self._further_places:
            self._further_places.append(place)

    def add_places_of(self, other: Field) -> None:
        if other._place is not None:
            self.add_place(other._place)
        if other._further_places is not None:
            for place in other._further_places:
                self.add_place(place)


class Obj(Value):
    """An object. `fields` is its own row; with those of `prototypes` it makes the readable row."""

    def __init__(self, kind: str, prototypes: list[Value]) -> None:
        super().__init__(kind)
        self.is_obj = True
        self.fields = _NO_FIELDS
        self.views: dict[str, Field] | None = None
        self.prototypes = prototypes  # alternatives; replaced, never changed, as objects share it
        self.has_own_prototype = False
        self.rest: Var | None = None  # what is stored under names that are not known
        self.everything: Var | None = None  # all that it holds, once something asks
        self.is_record = False  # its fields have too little in common to be read by an unknown key
        self.observers: list[Task] | None = None  # run when it gains a field
        self.is_lazy = False  # its fields appear as they are asked for
        self.is_open = False  # it has copied from, or inherits from, something unknown
        self.has_escaped = False
        self.may_wrap = False  # `db[key] = promisify(db[key])` may have replaced any of its methods
        self.maker: Closure | None = None  # the constructor that built it
        self.prototype_of: Closure | None = None
        self.describes: Var | None = None  # of a descriptor or an entry: the objects that it was taken from
        self.site: Constraint | None = None  # where it was allocated
        self.owner: Instance | None = None

    def add_field(self, name: str) -> Field:
        if not self.fields:
            self.fields = {}
        field = self.fields[name] = Field(name)
        return field


class Accessor(Value):
    """Stands in a field for a getter or a setter."""

    def __init__(self, function: Var, is_getter: bool) -> None:
        super().__init__("accessor")
        self.bit = _ACCESSOR_BIT
        self.function = function
        self.is_getter = is_getter


class Closure(Obj):
    """A function of the program, with the instance whose variables it captures."""

    def __init__(self, template: Template, parent: Instance, prototypes: list[Value]) -> None:
        super().__init__("function", prototypes)
        self.template = template
        self.parent = parent
        self.name = template.name
        self.is_lazy = template.kind == "function"  # for its `prototype`
        self.homes = NO_OBJECTS  # the objects that it is a method of
        self.shared: Instance | None = None
        self.instances = 0  # how many a callback has had
        self.is_named = False
        self.is_built = False  # its canonical object is in use, so it must run on that
        self.objects = 0  # how many `new` has told apart
        self.canonical: Obj | None = None  # stands for the objects that unseen code makes of it
        self.common: Obj | None = None  # what its methods write when unseen code calls them


class Bound(Obj):
    """What `bind` gives."""

    def __init__(self, target: Var, this: Var | None, arguments: list[Var], prototypes: list[Value]) -> None:
        super().__init__("function", prototypes)
        self.target = target
        self.this = this
        self.arguments = arguments


class Sink(Obj):
    """A function that the library makes to collect its argument, as a promise's `resolve` does."""

    def __init__(self, target: Var, prototypes: list[Value]) -> None:
        super().__init__("function", prototypes)
        self.target = target


class Vague(Obj):
    """What the declared types `object` and `Function` give."""

    def __init__(self, name: str, prototypes: list[Value]) -> None:
        super().__init__(name.lower(), prototypes)
        self.name = name


class Array(Obj):
    def __init__(self, prototypes: list[Value]) -> None:
        super().__init__("object", prototypes)
        self.elements = storage()
        self.items = _NO_ITEMS  # at the first positions
        self.tail: Var | None = self.elements  # after those; None where the length is known
        self.is_arguments = False


class Exports(Obj):
    """The namespace object of an ES module."""

    def __init__(self, instance: Instance) -> None:
        super().__init__("object", [])
        self.instance = instance
        self.is_lazy = True


class Declared(Obj):
    """An object or a function that is known by its declared type."""

    def __init__(self, type: evaluated.Type, prototypes: list[Value]) -> None:
        super().__init__("object", prototypes)
        self.is_lazy = True
        self.type = type
        self.interface = type.interface if isinstance(type, evaluated.Instance) else None
        self.lineage = _NO_INTERFACES  # its interface, then all that this extends
        self.has_unknown_base = False
        self.calls = _NO_SIGNATURES
        self.constructs = _NO_SIGNATURES
        self.arguments = _NO_ITEMS  # what a `Map<K, V>` or another of the language's containers holds
        self.fulfilled: Var | None = None  # of a promise
        self.rejections: Var | None = None
        self.namespace: Namespace | None = None
        self.label = ""  # `Array.map`, `setTimeout`: its name in the tables of intrinsics
        self.method_of: Interface | None = None
        self.expanding: str | None = None  # the member that is being made
        self.is_bundled = False  # it is of the language or a host
        self.is_of_language = False

    def signatures(self, constructs: bool) -> list[Signature]:
        """Those for the other kind of call stand in, as typings often give only one."""
        return (self.constructs or self.calls) if constructs else (self.calls or self.constructs)
