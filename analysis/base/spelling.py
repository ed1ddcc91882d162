"""Finds the name that a misspelt one was meant to be."""

from collections.abc import Collection, Iterable
from typing import Final

from analysis.base.patterns import lazy_pattern

_DIGITS: Final = lazy_pattern(r"\d")
_MOST_COMPARISONS: Final = 60_000  # some fifty names against all the browser's globals


_SHORTEST_SURE: Final = 4  # a slip away from a shorter name there is nearly always another word


class Speller:
    """Suggests names for one file. It stops in time where thousands are misspelt among thousands."""

    def __init__(self) -> None:
        self._comparisons = 0

    @property
    def is_exhausted(self) -> bool:
        return self._comparisons > _MOST_COMPARISONS

    def nearest(self, word: str, candidates: list[str]) -> str:
        self._comparisons += len(candidates)
        return nearest(word, candidates) or ""


def nearest(word: str, candidates: Iterable[str]) -> str | None:
    """The candidate that a slip of the hand would explain, whatever the candidates' order."""
    folded = word.lower()
    limit = _slips_allowed(len(folded))
    letters = set(folded)
    ranked: list[tuple[int, int, str]] = []
    for candidate in candidates:
        if abs(len(candidate) - len(word)) > limit or candidate == word:
            continue
        other = candidate.lower()
        # Each slip brings in at most one new letter. Among three letters, a new one makes another word.
        new_letters = 0 if len(other) == len(folded) == 3 else limit
        if len(set(other) - letters) > new_letters:
            continue
        slips = _slips(folded, other, limit)
        if slips <= limit:
            ranked.append((slips, -_shared_prefix(word, candidate), candidate))
    return min(ranked)[2] if ranked else None


def is_slip(word: str, meant: str) -> bool:
    """Is one letter wrong? Not at an end, where that more often makes another word, as a plural."""
    if word.lower() == meant.lower():
        return word[:1] == meant[:1]
    if _DIGITS.sub("", word) == _DIGITS.sub("", meant):  # `every2Hours`, `every12Hours`
        return False
    if (word == meant + meant[-1:] or meant == word + word[-1:]) and word[-1] != "s":  # `refil`, `sendd`
        return True
    is_variant = word[:-1] == meant or meant[:-1] == word or word[:-1] == meant[:-1] or word[:1] != meant[:1]
    return not is_variant and _slips(word, meant, 1) <= 1


def is_sure_slip(word: str, meant: str, candidates: Collection[str]) -> bool:
    """Is it the case, two swapped letters, or a letter too many or too few, with no other name as near?

    A changed letter, a capital or a digit may make another name: `send` and `sand`, `maxPos` and `maxXPos`.
    """
    if len(meant) < _SHORTEST_SURE or not is_slip(word, meant) or meant not in candidates:
        return False
    folded = word.lower()
    if folded != meant.lower() and sorted(word) != sorted(meant):
        longer = word if len(word) > len(meant) else meant
        if len(word) == len(meant) or not longer[_shared_prefix(word, meant)].islower():
            return False
    return all(each in (word, meant) or _slips(folded, each.lower(), 1) > 1 for each in candidates)


def _slips_allowed(length: int) -> int:
    if length < 3:
        return 0
    if length < 7:
        return 1
    return 2 if length < 14 else 3


def _slips(left: str, right: str, limit: int) -> int:
    """Counts letters dropped, added, changed or swapped, but no further than `limit + 1`."""
    shared = _shared_prefix(left, right)
    left, right = left[shared:], right[shared:]
    if not left or not right:
        return min(len(left) + len(right), limit + 1)
    if limit == 0:
        return 1
    rests = [(left[1:], right[1:]), (left[1:], right), (left, right[1:])]
    if left[:2] == right[:2][::-1]:
        rests.append((left[2:], right[2:]))
    return 1 + min([_slips(one, other, limit - 1) for one, other in rests])


def _shared_prefix(left: str, right: str) -> int:
    length = 0
    while length < len(left) and length < len(right) and left[length] == right[length]:
        length += 1
    return length
