"""Why a failing use is reported or dropped. `weir debug faults` prints these."""

from __future__ import annotations

from enum import Enum


class Reason(Enum):
    FAILS_EVERYWHERE = "reported: it fails in every instance"
    NULL_PATH = "reported: a null reaches it by a path that a reader can check"
    STRICT = "reported: under the strict profile, one failing value is enough"
    PASSED_UP = "passed up: a parameter brings the value, so each call is examined"
    READ_IS_AT_FAULT = "passed back: the value is that of a missing property, so its read is examined"

    WEAK = "dropped: the null is weak, and something out of view may have replaced it"
    WRITER_OUT_OF_VIEW = "dropped: a writer that is not in view may supply another value"
    PROBE = "dropped: the code asks whether the property is there"
    UNKNOWN_VALUES = "dropped: values that are not in view may have the property"
    NAME_IS_DEFINED = "dropped: the object is exposed, and the package may give it a property of this name"
    MAY_BE_ADDED = "dropped: a library, a plugin or the object's users may add the property"
    SUBCLASS = "dropped: a subclass that is not in view may define the property"
    NOT_NEEDED = "dropped: a caller may leave the property out, as nothing relies on it"
    UNSURE_USE = "dropped: the function does not use the value on every path"
    NO_CALLER = "dropped: no call in view supplies the value"
    OTHER_CALLEE = "dropped: another function that the call may reach does not fail"
    MAY_BE_BOUND = "dropped: the method may have been bound"
    OTHER_FILE = "dropped: it is another file's"
    SUCCEEDS_ELSEWHERE = "dropped: it succeeds for other values or calls, and has no null path"
    EXPECTED = "dropped: the code provokes it on purpose"
    BY_ARITY = "dropped: a test of the function's length chooses the call"
    SAME_CAUSE = "dropped: an earlier report has the same cause"
