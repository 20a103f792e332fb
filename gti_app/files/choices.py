"""What a file can leave open, so that only the user can say."""

import re
import shlex
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple, Self

from gti_app._errors import InputError

SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "spaces": " ", "none": "\x00"}

_CELL = re.compile(r"([A-Z]{1,3})([1-9][0-9]{0,8})")
_SEVERAL = ("grid_at", "values_at")
_POINTING = (*_SEVERAL, "wells_at", "targets_at", "plates_at", "names_at", "racks_at", "places_at")


class Cell(NamedTuple):
    """As a spreadsheet shows the file. Lines count from 1, and columns from 0."""

    line: int
    column: int

    @classmethod
    def named(cls, name: str) -> Self | None:
        match = _CELL.fullmatch(name.strip().upper())
        return cls(int(match[2]), column_number(match[1]) - 1) if match else None

    def __str__(self) -> str:
        return f"{column_letters(self.column)}{self.line}"


@dataclass(frozen=True, kw_only=True)
class Choices:
    """Each field is named like its flag. A column is pointed at by the first of its cells to be read."""

    decimal: Literal["point", "comma"] | None = None
    samples_in: Literal["rows", "columns"] | None = None
    places_along: Literal["rows", "columns"] | None = None
    sheet: str | None = None
    design_sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    grid_at: tuple[Cell, ...] = ()  # the cell of well A1, and perhaps the opposite corner
    wells_at: Cell | None = None
    values_at: tuple[Cell, ...] = ()
    targets_at: Cell | None = None
    plates_at: Cell | None = None
    names_at: Cell | None = None
    racks_at: Cell | None = None
    places_at: Cell | None = None

    @property
    def cells(self) -> list[Cell]:
        """All that are pointed at."""
        return [cell for field in _POINTING for cell in self.cells_of(field)]

    @property
    def is_worth_remembering(self) -> bool:
        return bool(self.cells or self.encoding or self.separator or self.decimal or self.places_along)

    def describe(self) -> str:
        """`wells at B5, values at D5 and E5`"""
        shown = {
            field: " and ".join(map(str, value)) if type(value) is tuple else value
            for field, value in vars(self).items()
            if value and not (field == "separator" and self.cells)
        }
        return ", ".join(f"{field.replace('_', ' ')} {value}" for field, value in shown.items())

    def updated(self, answer: "Choices") -> "Choices":
        return replace(self, **{field: value for field, value in vars(answer).items() if value})

    def cells_of(self, field: str) -> tuple[Cell, ...]:
        value = getattr(self, field)
        return (value,) if isinstance(value, Cell) else value or ()

    def without_cells(self) -> "Choices":
        return self._with_cells(lambda field: [])

    def moved_down(self, lines: int) -> "Choices":
        return self._with_cells(lambda field: [Cell(line + lines, at) for line, at in self.cells_of(field)])

    def pointing_at(self, role: str, cells: list[Cell]) -> "Choices":
        """A column has one role, and all begin on the same line. Only values may have several columns."""
        line, taken = cells[0].line, {cell.column for cell in cells}

        def cells_for(field: str) -> list[Cell]:
            kept = [
                Cell(line, at) for _, at in self.cells_of(field) if at not in taken and field != "grid_at"
            ]
            if field != role:
                return kept
            return sorted(kept + cells if field == "values_at" else cells)

        return self._with_cells(cells_for)

    def _with_cells(self, cells_for: Callable[[str], list[Cell]]) -> "Choices":
        changes: dict[str, Any] = {
            field: tuple(cells_for(field)) if field in _SEVERAL else next(iter(cells_for(field)), None)
            for field in _POINTING
        }
        return replace(self, **changes)


NO_CHOICES = Choices()


class OpenChoice(InputError):
    """The window asks the `question`; a command's message names the flags that answer it."""

    def __init__(self, question: str, answers: Mapping[str, Choices]) -> None:
        flags = (
            f"--{field.replace('_', '-')} {shlex.quote(value)}"
            for answer in answers.values()
            for field, value in vars(answer).items()
            if value
        )
        super().__init__(f"{question} Say which with {' or '.join(flags)}")
        self.question, self.answers = question, answers


class ShapeUnknownError(InputError):
    """Nothing in the file was recognised, so the way out is to point."""


def column_number(letters: str) -> int:
    """A is 1."""
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters)))


def column_letters(column: int) -> str:
    """0 is A."""
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)
