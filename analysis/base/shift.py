"""Maps offsets between two versions of a text, around the stretch in which they differ."""

from typing import Final

GONE: Final = -2


class Shift:
    def __init__(self, old: str, new: str) -> None:
        most = min(len(old), len(new))
        self._before = _shared(old, new, most, from_end=False)
        after = _shared(old, new, most - self._before, from_end=True)
        self._old_resumes = len(old) - after
        self._growth = len(new) - len(old)

    def stretch(self) -> tuple[int, int, int]:
        """Where the texts differ: the start, the old end and the new end."""
        return self._before, self._old_resumes, self._old_resumes + self._growth

    def forward(self, offset: int) -> int:
        """GONE for text that was replaced."""
        if offset < self._before:
            return offset
        return offset + self._growth if offset >= self._old_resumes else GONE

    def back(self, offset: int) -> int:
        """GONE for text that is new."""
        if offset < self._before:
            return offset
        return offset - self._growth if offset - self._growth >= self._old_resumes else GONE


def _shared(old: str, new: str, most: int, from_end: bool) -> int:
    """The length of the common start or end. Comparing halves is far faster than comparing characters."""
    low, high = 0, most
    while low < high:
        middle = (low + high + 1) // 2
        if from_end:
            is_same = old[len(old) - middle : len(old) - low] == new[len(new) - middle : len(new) - low]
        else:
            is_same = old[low:middle] == new[low:middle]
        low, high = (middle, high) if is_same else (low, middle - 1)
    return low
