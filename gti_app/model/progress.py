"""The one argument through which long functions report and are cancelled, and their time limits."""

from collections.abc import Callable, Iterable, Iterator
from time import monotonic
from typing import TypeVar

T = TypeVar("T")


class Cancelled(Exception):
    """Raised inside a long function after `Progress.cancel`."""


class Progress:
    """`listener` hears the stage's name and the share of it that is done, or None if unknown."""

    def __init__(self, listener: Callable[[str, float | None], None] | None = None) -> None:
        self._listener = listener
        self._cancelled = False

    def cancel(self) -> None:
        """Safe to call from any thread."""
        self._cancelled = True

    def check(self) -> None:
        if self._cancelled:
            raise Cancelled

    def each(self, items: Iterable[T]) -> Iterator[T]:
        """Checks before every item."""
        for item in items:
            self.check()
            yield item

    def report(self, stage: str, done: float | None = None) -> None:
        self.check()
        if self._listener:
            self._listener(stage, done)


class OutOfTime(Exception):
    pass


class Deadline(Progress):
    def __init__(self, outer: Progress, seconds: float) -> None:
        super().__init__(outer.report)
        self._outer = outer
        self._end = monotonic() + seconds

    def check(self) -> None:
        self._outer.check()
        if monotonic() >= self._end:
            raise OutOfTime
