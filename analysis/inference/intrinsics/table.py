"""The library functions that get special treatment, by label: `Interface.member` or `module.name`."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from analysis.declarations.binding.bundle import is_of_language
from analysis.graph.instances import LATER, NOW, REPEATEDLY, SOMETIME, Site
from analysis.graph.values import Declared
from analysis.inference.intrinsics import arrays, asynchrony, functions, objects
from analysis.inference.intrinsics.context import IntrinsicContext
from analysis.ir import predicates
from analysis.ir.predicates import Predicate

INTRINSICS: Final[dict[str, Callable[[IntrinsicContext, Site], None]]] = {
    "Function.call": functions.call,
    "Function.apply": functions.apply,
    "Function.bind": functions.bind,
    "Reflect.apply": functions.reflect_apply,
    "FunctionConstructor": functions.unfollowable,
    "ProxyConstructor": functions.unfollowable,
    "Reflect.construct": functions.unfollowable,
    "Reflect.set": functions.unfollowable,
    "util.promisify": functions.unfollowable,
    # The code that these run may do anything to the object that is its global scope.
    "vm.createContext": functions.unfollowable,
    "vm.runInContext": functions.unfollowable,
    "vm.runInNewContext": functions.unfollowable,
    "Script.runInContext": functions.unfollowable,
    "Script.runInNewContext": functions.unfollowable,
    "util.deprecate": objects.first_argument,
    "ObjectConstructor": objects.wrap,
    "ObjectConstructor.assign": objects.assign,
    "ObjectConstructor.create": objects.create,
    "Object.__defineGetter__": objects.define_accessor(is_getter=True),
    "Object.__defineSetter__": objects.define_accessor(is_getter=False),
    "ObjectConstructor.defineProperty": objects.define_property,
    "Reflect.defineProperty": objects.define_property,
    "ObjectConstructor.defineProperties": objects.define_properties,
    "ObjectConstructor.getOwnPropertyDescriptor": objects.describe,
    "ObjectConstructor.getOwnPropertyDescriptors": objects.describe,
    "Reflect.getOwnPropertyDescriptor": objects.describe,
    "ObjectConstructor.getPrototypeOf": objects.get_prototype,
    "ObjectConstructor.setPrototypeOf": objects.set_prototype,
    "Reflect.setPrototypeOf": objects.set_prototype,
    "util.inherits": objects.inherits,
    "ObjectConstructor.freeze": objects.first_argument,
    "ObjectConstructor.seal": objects.first_argument,
    "ObjectConstructor.preventExtensions": objects.first_argument,
    "ObjectConstructor.values": objects.values,
    "ObjectConstructor.entries": objects.entries,
    "ObjectConstructor.fromEntries": objects.from_entries,
    "Array.slice": arrays.slice_,
    "Array.concat": arrays.concat,
    "Array.filter": arrays.filter_,
    "Array.flat": arrays.flat,
    "Array.reduce": arrays.reduce,
    "Array.reduceRight": arrays.reduce,
    "PromiseConstructor": asynchrony.construct,
    "PromiseConstructor.resolve": asynchrony.resolve,
    "PromiseConstructor.reject": asynchrony.reject,
    "PromiseConstructor.all": asynchrony.all_,
    "PromiseConstructor.allSettled": asynchrony.all_settled,
    "PromiseConstructor.race": asynchrony.race,
    "PromiseConstructor.any": asynchrony.any_,
    "Promise.then": asynchrony.then,
    "Promise.catch": asynchrony.catch,
    "Promise.finally": asynchrony.finally_,
    "setTimeout": asynchrony.timer(LATER, 2),
    "setInterval": asynchrony.timer(REPEATEDLY, 2),
    "setImmediate": asynchrony.timer(LATER, 1),
    "Process.nextTick": asynchrony.timer(LATER, 1),
}

# Methods that change their receiver, and whether they store their arguments in it.
MUTATORS: Final = {
    "Array.push": True,
    "Array.unshift": True,
    "Array.splice": True,
    "Array.fill": True,
    "Array.shift": False,
    "Array.pop": False,
    "Array.sort": False,
    "Array.reverse": False,
    "Map.set": True,
    "WeakMap.set": True,
    "Set.add": True,
    "WeakSet.add": True,
}


def _labels(members: dict[str, str]) -> frozenset[str]:
    return frozenset([f"{owner}.{name}" for owner, names in members.items() for name in names.split()])


# Functions that have no effect, so that a call is only made for its result.
COMPUTING: Final[frozenset[str]] = _labels(
    {
        "String": "at charAt charCodeAt concat endsWith includes indexOf lastIndexOf padEnd padStart repeat "
        "replace replaceAll slice split startsWith substr substring toLowerCase toString toUpperCase trim "
        "trimEnd trimStart",
        "Array": "at concat flat includes indexOf join lastIndexOf slice toReversed toSorted",
        "Number": "toFixed toPrecision toString",
        "Map": "get has",
        "Set": "has",
        "Math": "abs ceil floor max min pow round sqrt trunc",
        "ObjectConstructor": "entries fromEntries keys values",
        "ArrayConstructor": "isArray",
        "Function": "bind",
    }
)

# Methods that act on what their callback gives: they test it, or they keep it.
TESTING: Final[frozenset[str]] = _labels({"Array": "every filter find findIndex findLast findLastIndex some"})
SORTING: Final[frozenset[str]] = _labels({"Array": "sort toSorted"})
COLLECTING: Final[frozenset[str]] = _labels({"Array": "flatMap map reduce reduceRight"})

# Properties of an element that are read only to make the browser lay the page out, as before a transition.
FORCING_LAYOUT: Final[frozenset[str]] = frozenset(
    [kind + side for kind in ("offset", "client", "scroll") for side in ("Width", "Height", "Top", "Left")]
    + ["selectedIndex"]
)
# Functions that give a list, which is true even when it is empty.
LISTING: Final[frozenset[str]] = _labels(
    {"Array": "filter", "ObjectConstructor": "keys", "ParentNode": "querySelectorAll"}
)
# Functions that see only an object's own properties, and so none of the entries of a `Map`.
ENUMERATING: Final[frozenset[str]] = _labels(
    {"ObjectConstructor": "entries keys values", "JSON": "stringify"}
)
# Functions that make a string of any plain object: the argument's position, and the option in it, if any.
STRINGIFYING: Final[dict[str, tuple[int, str]]] = {
    "fetch": (1, "body"),
    "Request": (1, "body"),
    "alert": (0, ""),
    "confirm": (0, ""),
    "XMLHttpRequest.send": (0, ""),
    "WebSocket.send": (0, ""),
}

# Typings say `any` for the groups that these pass to a callback.
REPLACERS: Final = ("String.replace", "String.replaceAll")

PREDICATES: Final = {
    "ArrayConstructor.isArray": Predicate(predicates.IS_ARRAY),
    "BooleanConstructor": predicates.IS_TRUTHY,
}

_LATER: Final = ("queueMicrotask", "requestAnimationFrame", "requestIdleCallback")
# Node's modules whose `callback` parameters run when some input or output is done.
_INPUT_OUTPUT: Final = ("fs.", "zlib.", "dns.", "crypto.", "child_process.", "http.", "https.", "net.")
_LISTENING: Final = ("addEventListener", "addListener", "on")
_UNSUBSCRIBING: Final = ("removeEventListener", "removeListener", "off")


def timing_of(callee: Declared) -> str:
    """When a library function runs its callbacks."""
    label = callee.label
    if not callee.is_bundled:
        return SOMETIME
    if label.rpartition(".")[2] in _LISTENING:
        return REPEATEDLY if "EventListener" in label else SOMETIME
    if label in _LATER or (label.startswith(_INPUT_OUTPUT) and "Sync" not in label):
        return LATER
    owner = callee.method_of
    return NOW if owner is not None and is_of_language(owner.place) else SOMETIME


def is_listening(callee: Declared) -> bool:
    return callee.is_bundled and callee.label.rpartition(".")[2] in _LISTENING


def is_unsubscribing(callee: Declared) -> bool:
    """It takes a listener, but never calls it."""
    return callee.is_bundled and callee.label.rpartition(".")[2] in _UNSUBSCRIBING


def leaves_arguments_alone(callee: Declared) -> bool:
    """`vm.runInNewContext(code, sandbox)` hands its object to code that can't be seen."""
    return callee.is_bundled and not callee.label.startswith(("vm.", "Script."))
