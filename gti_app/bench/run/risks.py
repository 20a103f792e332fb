"""What a column of the sample list says of each sample's chance of being positive."""

import re
from dataclasses import dataclass

from gti_app._errors import InputError
from gti_app.bench.run.plates import Column, Layout
from gti_app.model.rates import is_number

ALONE = "alone"  # in place of a chance: the sample shares no pool

_SHARE = re.compile(r"([0-9]*[.,]?[0-9]+(?:e-[0-9]{1,2})?)\s*(%?)")


@dataclass(frozen=True)
class Risks:
    """A cell holds a chance, one of the `classes` or `ALONE`. An empty one stands for the usual chance."""

    column: str
    classes: tuple[tuple[str, float], ...] = ()

    def __post_init__(self) -> None:
        if not self.column.strip():
            raise InputError("name the column of the sample list that holds the risks")
        names = [_folded(name) for name, _ in self.classes]
        for name, chance in self.classes:
            if _folded(name) in ("", ALONE) or names.count(_folded(name)) > 1:
                raise InputError(f"each class of risk needs a name of its own, and {name!r} is none")
            if not (is_number(chance) and 0 <= chance <= 1):
                raise InputError(f"the chance of the class {name!r} must be from 0 to 100%, not {chance}")

    def column_of(self, samples: Layout) -> Column | None:
        return next((each for each in samples.columns if _folded(each.title) == _folded(self.column)), None)

    def chances(self, samples: Layout, usual: float) -> tuple[float, ...] | None:
        """None where the list lacks the column."""
        if not (column := self.column_of(samples)):
            return None
        known = {"": usual, ALONE: usual} | {_folded(name): chance for name, chance in self.classes}
        chances = []
        for name, cell in zip(samples.names, column.cells, strict=True):
            if (chance := known.get(_folded(cell), _chance_in(cell))) is None:
                classes = "".join(f"{each!r}, " for each, _ in self.classes)
                raise InputError(
                    f"sample {name} has {cell[:40]!r} in the column {column.title!r}, which is neither a "
                    f"chance such as 0.15 or 15%, nor a class that has one ({classes}{ALONE!r})"
                )
            chances.append(chance)
        return tuple(chances)

    def alone(self, samples: Layout) -> tuple[str, ...]:
        column = self.column_of(samples)
        cells = zip(samples.names, column.cells if column else (), strict=False)
        return tuple(name for name, cell in cells if _folded(cell) == ALONE)


def classes_in(column: Column) -> list[str]:
    """The cells that need a chance from the assay, each in its first spelling."""
    words = {_folded(cell): cell.strip() for cell in reversed(column.cells) if _chance_in(cell) is None}
    return sorted(cell for word, cell in words.items() if word not in ("", ALONE))


def _folded(text: str) -> str:
    return " ".join(text.split()).casefold()


def _chance_in(cell: str) -> float | None:
    """A bare 1 could as well be a flag, a grade or 1%, so it is a class."""
    if not (match := _SHARE.fullmatch(_folded(cell))):
        return None
    number = float(match[1].replace(",", "."))
    if match[2]:
        return number / 100 if number <= 100 else None
    return number if number < 1 else None
