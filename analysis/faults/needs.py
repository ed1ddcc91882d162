"""What a use needs of a value."""

from typing import Final

OBJECT: Final = "object"  # anything but null or undefined
MEMBER: Final = "member"
CALL: Final = "call"
CONSTRUCT: Final = "construct"
ITERATE: Final = "iterate"
NUMBER: Final = "number"
TEXT: Final = "text"
KEYS: Final = "keys"  # an object, for `in`
DECLARED: Final = "declared"  # what a parameter's declared type says
ACCEPTED: Final = "accepted"  # what its function's own check lets through without a throw
